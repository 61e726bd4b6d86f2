namespace Keyway;

/// <summary>A handler's open stream, as JSON. Whoever gets one disposes it, which also closes the call's scope.</summary>
internal abstract class ServedStream(ServedAction action) : IAsyncDisposable
{
    /// <summary>Why the stream ended early, if it did.</summary>
    public WireError? Error { get; protected set; }

    public IAsyncDisposable? Scope { get; set; }

    protected ServedAction Action => action;

    /// <summary>Appends the next item, or gives false at the end. It never throws.</summary>
    public abstract ValueTask<bool> WriteNextAsync(PooledBuffer output);

    public async ValueTask DisposeAsync()
    {
        await action.DisposeQuietlyAsync(Items).ConfigureAwait(false);
        await action.DisposeQuietlyAsync(Scope).ConfigureAwait(false);
    }

    protected abstract IAsyncDisposable Items { get; }
}

internal sealed class ServedStream<TItem>(IAsyncEnumerator<TItem> items, ResultCodec<TItem> codec, ServedAction action, CancellationToken cancellationToken) : ServedStream(action)
{
    protected override IAsyncDisposable Items => items;

    public override async ValueTask<bool> WriteNextAsync(PooledBuffer output)
    {
        try
        {
            cancellationToken.ThrowIfCancellationRequested();
            bool hasItem = await items.MoveNextAsync().ConfigureAwait(false);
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
            Error = Action.Explain(exception, cancellationToken);
            return false;
        }
    }
}
