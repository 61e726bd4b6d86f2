using System.Diagnostics;

namespace Keyway;

/// <summary>
/// Passes on the items of a handler's stream, and ends a <see cref="CallResource"/> when the consumer disposes it.
/// It is not written as an iterator, because an iterator that is disposed before its first item runs no finally block.
/// </summary>
[DebuggerNonUserCode]
internal sealed class ResourceHoldingStream<TItem>(CallResource resource, IAsyncEnumerable<TItem> items)
    : IAsyncEnumerable<TItem>,
        IAsyncEnumerator<TItem>
{
    private IAsyncEnumerator<TItem>? _enumerator;
    private Exception? _failure;
    private bool _isDisposed;

    public TItem Current => _enumerator!.Current;

    public IAsyncEnumerator<TItem> GetAsyncEnumerator(CancellationToken cancellationToken = default)
    {
        if (_enumerator is not null)
        {
            throw new InvalidOperationException("A call's stream can be enumerated only once.");
        }

        _enumerator = items.GetAsyncEnumerator(cancellationToken);
        return this;
    }

    public async ValueTask<bool> MoveNextAsync()
    {
        try
        {
            resource.Enter();
            return await _enumerator!.MoveNextAsync().ConfigureAwait(false);
        }
        catch (Exception error)
        {
            _failure = error;
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        bool wasDisposed = Interlocked.Exchange(ref _isDisposed, true);
        if (wasDisposed)
        {
            return;
        }

        try
        {
            resource.Enter();
            await _enumerator!.DisposeAsync().ConfigureAwait(false);
        }
        finally
        {
            await resource.EndAsync(_failure).ConfigureAwait(false);
        }
    }
}
