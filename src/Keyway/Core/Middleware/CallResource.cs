using System.Diagnostics;

namespace Keyway;

/// <summary>Something that lasts as long as a call does: until its result, or until the last item of its stream.</summary>
[DebuggerNonUserCode]
[StackTraceHidden]
internal abstract class CallSpan
{
    /// <summary>The services that the rest of the call uses, if they are not the caller's.</summary>
    public virtual IServiceProvider? Services => null;

    /// <summary>Called each time before the handler's code runs.</summary>
    public virtual void Enter() { }

    public abstract ValueTask EndAsync(Exception? error);

    [DebuggerNonUserCode]
    public async ValueTask<TResult> AroundAsync<TContent, TResult>(
        Call<TContent, TResult> call,
        Func<CallSpan, TResult, TResult>? handOver = null
    )
    {
        TResult result;
        try
        {
            Enter();
            result = await call.NextAsync(Services ?? call.Services).ConfigureAwait(false);
        }
        catch (Exception error)
        {
            await EndAsync(error).ConfigureAwait(false);
            throw;
        }

        if (handOver is not null)
        {
            return handOver(this, result);
        }

        await EndAsync(null).ConfigureAwait(false);
        return result;
    }

    public IAsyncEnumerable<TItem> AroundItems<TItem>(IAsyncEnumerable<TItem> items) => new Items<TItem>(this, items);

    // Not an iterator, whose finally block would not run for a stream that is disposed before its first item.
    [DebuggerNonUserCode]
    private sealed class Items<TItem>(CallSpan span, IAsyncEnumerable<TItem> items)
        : IAsyncEnumerable<TItem>,
            IAsyncEnumerator<TItem>
    {
        private IAsyncEnumerator<TItem> _inner = null!;
        private Exception? _failure;
        private bool _isEnded;

        public TItem Current => _inner.Current;

        public IAsyncEnumerator<TItem> GetAsyncEnumerator(CancellationToken cancellationToken = default)
        {
            _inner = _inner is null
                ? items.GetAsyncEnumerator(cancellationToken)
                : throw new InvalidOperationException("A call's stream can be enumerated only once.");
            return this;
        }

        public async ValueTask<bool> MoveNextAsync()
        {
            try
            {
                span.Enter();
                return await _inner.MoveNextAsync().ConfigureAwait(false);
            }
            catch (Exception error)
            {
                _failure = error;
                throw;
            }
        }

        public async ValueTask DisposeAsync()
        {
            if (Interlocked.Exchange(ref _isEnded, true))
            {
                return;
            }

            try
            {
                await _inner.DisposeAsync().ConfigureAwait(false);
            }
            finally
            {
                await span.EndAsync(_failure).ConfigureAwait(false);
            }
        }
    }
}
