namespace Keyway;

/// <summary>A handler's open stream, as JSON. Whoever gets one disposes it, which also closes the call's scope.</summary>
internal abstract class ServedStream(ServedAction action) : IAsyncDisposable
{
    private Expiry? _expiry;
    private CancellationTokenSource? _cancellation;
    private ITimer? _timer;

    /// <summary>Why the stream ended early, if it did.</summary>
    public WireError? Error { get; protected set; }

    public IAsyncDisposable? Scope { get; set; }

    protected ServedAction Action => action;

    protected bool HasExpired => _expiry is { HasPassed: true };

    /// <summary>Ends the stream with a refusal when its caller's credentials expire, if they do.</summary>
    /// <param name="expiry">When that is.</param>
    /// <param name="cancellation">The source of the handler's token.</param>
    public void EndAt(Expiry? expiry, CancellationTokenSource cancellation) =>
        (_expiry, _cancellation, _timer) = (expiry, cancellation, expiry?.Cancel(cancellation));

    /// <summary>Appends the next item, or gives false at the end. It never throws.</summary>
    public abstract ValueTask<bool> WriteNextAsync(PooledBuffer output);

    public async ValueTask DisposeAsync()
    {
        await action.DisposeQuietlyAsync(_timer).ConfigureAwait(false);

        // The reader may have seen the expiry before the timer did, and a handler's clean-up may wait for its token.
        await (HasExpired ? _cancellation!.CancelAsync() : Task.CompletedTask).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing
        );
        await action.DisposeQuietlyAsync(Items).ConfigureAwait(false);
        await action.DisposeQuietlyAsync(Scope).ConfigureAwait(false);
    }

    protected abstract IAsyncDisposable Items { get; }
}

internal sealed class ServedStream<TItem>(
    IAsyncEnumerator<TItem> items,
    ResultCodec<TItem> codec,
    ServedAction action,
    CancellationToken cancellationToken
) : ServedStream(action)
{
    protected override IAsyncDisposable Items => items;

    public override async ValueTask<bool> WriteNextAsync(PooledBuffer output)
    {
        try
        {
            cancellationToken.ThrowIfCancellationRequested();
            bool hasItem = !HasExpired && await items.MoveNextAsync().ConfigureAwait(false);

            // A handler that ignores its token may give an item at any later time.
            if (HasExpired)
            {
                Error = Expiry.Refusal;
                return false;
            }

            if (hasItem)
            {
                codec.Write(output, items.Current, Action, cancellationToken);
            }
            else
            {
                // A handler may heed its token by returning, and its caller must not take that for the end.
                cancellationToken.ThrowIfCancellationRequested();
            }

            return hasItem;
        }
        catch (Exception exception)
        {
            WireError error = Action.Explain(exception, cancellationToken);
            Error = HasExpired ? Expiry.Refusal : error;
            return false;
        }
    }
}
