using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Keyway;

/// <summary>Something that lasts as long as a call does: until its result, or until the last item of its stream.</summary>
[DebuggerNonUserCode]
[StackTraceHidden]
internal abstract class CallSpan
{
    /// <summary>The services that the rest of the call uses, if they are not the caller's.</summary>
    public virtual IServiceProvider? Services => null;

    /// <summary>Called each time before the handler's code runs.</summary>
    public virtual void Enter()
    {
    }

    public abstract ValueTask EndAsync(Exception? error);

    [DebuggerNonUserCode]
    public async ValueTask<TResult> AroundAsync<TContent, TResult>(Call<TContent, TResult> call, Func<CallSpan, TResult, TResult>? handOver = null)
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

    [DebuggerNonUserCode]
    public async IAsyncEnumerable<TItem> AroundItemsAsync<TItem>(IAsyncEnumerable<TItem> items, [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        Exception? failure = null;
        try
        {
            IAsyncEnumerator<TItem> enumerator = items.GetAsyncEnumerator(cancellationToken);
            await using ConfiguredAsyncDisposable disposal = enumerator.ConfigureAwait(false);
            while (true)
            {
                try
                {
                    Enter();
                    if (!await enumerator.MoveNextAsync().ConfigureAwait(false))
                    {
                        break;
                    }
                }
                catch (Exception error)
                {
                    failure = error;
                    throw;
                }

                yield return enumerator.Current;
            }
        }
        finally
        {
            await EndAsync(failure).ConfigureAwait(false);
        }
    }
}
