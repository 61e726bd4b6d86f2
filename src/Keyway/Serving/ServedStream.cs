namespace Keyway;

/// <summary>
/// A handler's open stream, whose items a transport pulls one by one as JSON. The transport must dispose it, which
/// also closes the call's scope.
/// </summary>
internal abstract class ServedStream(ServedAction action, AdmittedCall call) : IAsyncDisposable
{
    private StreamDeadline? _deadline;

    /// <summary>Why the stream ended early. It is null while the stream is open, and after its normal end.</summary>
    public WireError? Error { get; private set; }

    /// <summary>The scope that was opened for this call, if one was. The stream closes it.</summary>
    public IAsyncDisposable? Scope { get; set; }

    /// <summary>The serializer's metadata for the items and their parts.</summary>
    public JsonContract Contract => action.Contract;

    /// <summary>The item that is being written.</summary>
    public abstract object? Current { get; }

    /// <summary>The handler's enumerator.</summary>
    protected abstract IAsyncDisposable Enumerator { get; }

    private bool HasExpired => _deadline is { HasPassed: true };

    /// <summary>Makes the stream end with a refusal when its caller's credentials expire.</summary>
    public void EndAt(StreamDeadline deadline)
    {
        _deadline = deadline;
        deadline.Start();
    }

    /// <summary>
    /// Appends the next item's JSON. It gives false at the end, and after an <see cref="Error"/>. It never throws.
    /// </summary>
    public ValueTask<bool> WriteNextAsync(PooledBuffer output) =>
        WriteNextAsync(output, static (output, stream) => stream.WriteCurrent(output));

    /// <summary>
    /// Has a transport's function append the next item. What the function throws becomes the <see cref="Error"/>.
    /// </summary>
    public async ValueTask<bool> WriteNextAsync(PooledBuffer output, Action<PooledBuffer, ServedStream> write)
    {
        call.Caller.MakeAmbient();
        try
        {
            call.CancellationToken.ThrowIfCancellationRequested();
            bool hasItem = !HasExpired && await MoveNextAsync().ConfigureAwait(false);

            // The expiry is tested again, because a handler that ignores its token may give an item at any later time.
            if (HasExpired)
            {
                Error = CredentialExpiry.Refusal;
                return false;
            }

            if (!hasItem)
            {
                // A handler may heed its token by simply returning. Its caller must not take that for the normal end.
                call.CancellationToken.ThrowIfCancellationRequested();
                return false;
            }

            write(output, this);
            return true;
        }
        catch (Exception exception)
        {
            WireError error = action.Explain(exception, call.CancellationToken);
            Error = HasExpired ? CredentialExpiry.Refusal : error;
            return false;
        }
    }

    public async ValueTask DisposeAsync()
    {
        call.Caller.MakeAmbient();

        // The deadline comes first, because the handler's clean-up may wait for its token to be cancelled.
        await action.DisposeQuietlyAsync(_deadline).ConfigureAwait(false);
        await action.DisposeQuietlyAsync(Enumerator).ConfigureAwait(false);
        await action.DisposeQuietlyAsync(Scope).ConfigureAwait(false);
    }

    /// <summary>Appends the JSON of the item that is being written.</summary>
    public abstract void WriteCurrent(PooledBuffer output);

    protected abstract ValueTask<bool> MoveNextAsync();
}

/// <summary>The part of a <see cref="ServedStream"/> that depends on the type of the items.</summary>
internal sealed class ServedStream<TItem>(
    IAsyncEnumerator<TItem> items,
    ResultCodec<TItem> codec,
    ServedAction action,
    AdmittedCall call
) : ServedStream(action, call)
{
    public override object? Current => items.Current;

    protected override IAsyncDisposable Enumerator => items;

    protected override ValueTask<bool> MoveNextAsync() => items.MoveNextAsync();

    public override void WriteCurrent(PooledBuffer output) => codec.Write(output, items.Current);
}
