using System.Threading.Tasks.Sources;

namespace Keyway.JsonRpc;

/// <summary>
/// One of our requests that waits for its response. It does the job of a <see cref="TaskCompletionSource{T}"/>, but is
/// pooled: it goes back to its pool as soon as <see cref="Outcome"/> has been awaited.
/// </summary>
/// <remarks>
/// A call succeeds in two steps. The reading task stores the reply with <see cref="SetAnswer"/>. Later, the thread pool
/// runs the call as a work item, which resumes the awaiting code. That code may block, so the reading task must not
/// run it.
/// </remarks>
internal sealed class PendingCall : IValueTaskSource<Reply>, IThreadPoolWorkItem
{
    private ManualResetValueTaskSourceCore<Reply> _completion;
    private Reply _reply;
    private Exception? _badReply;

    /// <summary>The request's id.</summary>
    public long Id { get; set; }

    /// <summary>The received call whose handler made this call, if a handler did.</summary>
    public IncomingCall? Origin { get; set; }

    /// <summary>
    /// Whether the handler of a received notification is waiting, directly or indirectly, for this call's answer. Such
    /// a notification is called a barrier, because it holds back all calls received after it; see <see
    /// cref="TurnQueue"/>.
    /// </summary>
    public bool IsNeededByBarrier =>
        Origin is { IsFinished: false } origin && (origin.IsNotification || origin.IsNeededByBarrier);

    public ValueTask<Reply> Outcome => new(this, _completion.Version);

    /// <summary>Stores the reply, or else the exception for a response that cannot be used.</summary>
    public void SetAnswer(Reply reply, Exception? badReply)
    {
        _reply = reply;
        _badReply = badReply;
    }

    /// <summary>Ends the call with an exception. The awaiting code resumes on another thread.</summary>
    public void Fail(Exception error)
    {
        _completion.RunContinuationsAsynchronously = true;
        _completion.SetException(error);
    }

    void IThreadPoolWorkItem.Execute()
    {
        if (_badReply is null)
        {
            _completion.SetResult(_reply);
        }
        else
        {
            _completion.SetException(_badReply);
        }
    }

    Reply IValueTaskSource<Reply>.GetResult(short token)
    {
        // For a call that failed, this line throws. So such a call never goes back to the pool.
        Reply reply = _completion.GetResult(token);
        _reply = default;
        Origin = null;
        _completion.Reset();
        Pool<PendingCall>.Give(this);
        return reply;
    }

    ValueTaskSourceStatus IValueTaskSource<Reply>.GetStatus(short token) => _completion.GetStatus(token);

    void IValueTaskSource<Reply>.OnCompleted(
        Action<object?> continuation,
        object? state,
        short token,
        ValueTaskSourceOnCompletedFlags flags
    ) => _completion.OnCompleted(continuation, state, token, flags);
}
