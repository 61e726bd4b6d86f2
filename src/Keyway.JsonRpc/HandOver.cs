using System.Runtime.CompilerServices;

namespace Keyway.JsonRpc;

/// <summary>
/// Awaits a read that has to wait, and then lends the thread to a piece of work. By then the reading task will resume on
/// another thread, so the work may block; and it starts with no other thread to wake, which is most of a round trip.
/// </summary>
internal readonly struct HandOver(ValueTask<Frame?> read, IThreadPoolWorkItem? work) : ICriticalNotifyCompletion
{
    // With work to do, the task must suspend even if the read has ended meanwhile.
    public bool IsCompleted => work is null && read.IsCompleted;

    public HandOver GetAwaiter() => this;

    public Frame? GetResult() => read.Result;

    public void OnCompleted(Action continuation) => UnsafeOnCompleted(continuation);

    public void UnsafeOnCompleted(Action continuation)
    {
        // This struct may be overwritten as soon as the task resumes.
        IThreadPoolWorkItem? lent = work;
        read.ConfigureAwait(false).GetAwaiter().UnsafeOnCompleted(continuation);
        lent?.Execute();
    }
}
