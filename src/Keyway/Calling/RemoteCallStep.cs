using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Keyway;

/// <summary>
/// Stands in for the handler of an action that is served in another process. It writes the content as JSON, has the
/// transport send it, and turns the reply into the result or an exception.
/// </summary>
[DebuggerNonUserCode]
internal sealed class RemoteCallStep<TContent, TResult>(
    RemoteAction action,
    SendBytes send,
    Func<Reply, TResult> readResult,
    int maxMessageSize
)
{
    private readonly ContentCodec<TContent> _contentCodec = new(action.Action, action.Contract);

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public async ValueTask<TResult> RunAsync(Call<TContent, TResult> call)
    {
        call.CancellationToken.ThrowIfCancellationRequested();
        PooledBuffer content = action.Serialize(_contentCodec, call.Content, maxMessageSize);

        // There is no "using" here on purpose. If sending throws, the transport may still be reading the buffer, so
        // the buffer must not go back to the pool.
        Reply reply = await send(content.Memory, action.AddedHeaders, call.CancellationToken).ConfigureAwait(false);
        content.Dispose();

        using (reply.Owner)
        {
            if (reply.Error is { } error)
            {
                throw action.ToException(error);
            }

            return readResult(reply);
        }
    }
}
