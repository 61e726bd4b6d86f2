using System.Threading.Tasks.Sources;

namespace Keyway.JsonRpc;

/// <summary>One call that waits for its reply. It goes back to its pool when the caller has taken the outcome.</summary>
internal sealed class PendingCall : IValueTaskSource<Reply>, IThreadPoolWorkItem
{
    private ManualResetValueTaskSourceCore<Reply> _core;
    private Reply _reply;

    /// <summary>Whether the notification now being handled is waiting for this call.</summary>
    public bool HoldsBarrier { get; set; }

    public ValueTask<Reply> Outcome => new(this, _core.Version);

    /// <summary>Gives the work that resumes the caller, which may block and so is not for the reading task to do.</summary>
    public IThreadPoolWorkItem Answer(Reply reply)
    {
        _reply = reply;
        return this;
    }

    public void Fail(Exception error)
    {
        _core.RunContinuationsAsynchronously = true;
        _core.SetException(error);
    }

    void IThreadPoolWorkItem.Execute() => _core.SetResult(_reply);

    Reply IValueTaskSource<Reply>.GetResult(short token)
    {
        // One that failed is not used again.
        Reply reply = _core.GetResult(token);
        _reply = default;
        _core.Reset();
        Pool<PendingCall>.Give(this);
        return reply;
    }

    ValueTaskSourceStatus IValueTaskSource<Reply>.GetStatus(short token) => _core.GetStatus(token);

    void IValueTaskSource<Reply>.OnCompleted(
        Action<object?> continuation,
        object? state,
        short token,
        ValueTaskSourceOnCompletedFlags flags
    ) => _core.OnCompleted(continuation, state, token, flags);
}
