using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;

namespace Keyway.Nats;

/// <summary>
/// Lets a suspect run alone in its worker. A suspect is a message that may have crashed a worker. If the worker crashes
/// again, no other message is to blame. Ordinary messages run together, and wait while a suspect has its turn.
/// </summary>
/// <remarks>
/// One slow handler must not halt the worker, so no wait here lasts longer than <paramref name="patience"/>. After that
/// time, a suspect and ordinary messages may run side by side. Two suspects never do.
/// </remarks>
[SuppressMessage(
    "Design",
    "CA1001",
    Justification = "A SemaphoreSlim holds nothing to dispose unless its wait handle is used."
)]
internal sealed class Quarantine(TimeSpan patience)
{
    private readonly Lock _lock = new();
    private readonly SemaphoreSlim _oneSuspect = new(1);
    private int _ordinaryRunning;

    // These exist while a suspect has its turn. The first ends when ordinary messages may start again. The second ends
    // when the last of the running ordinary messages has left.
    private TaskCompletionSource? _turnOver;
    private TaskCompletionSource? _othersLeft;

    /// <summary>Waits until an ordinary message may run. Gives false if the worker begins to stop first.</summary>
    public async ValueTask<bool> TryEnterAsync(CancellationToken stopping)
    {
        long start = Stopwatch.GetTimestamp();
        TimeSpan patienceLeft = patience;
        while (EnterUnlessClosed(mayWait: patienceLeft > TimeSpan.Zero) is { } turnOver)
        {
            await turnOver.WaitAsync(patienceLeft, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (stopping.IsCancellationRequested)
            {
                return false;
            }

            // One suspect's turn may follow another's, so the patience is for all the turns together.
            patienceLeft = patience - Stopwatch.GetElapsedTime(start);
        }

        return true;
    }

    public void Leave()
    {
        lock (_lock)
        {
            _ordinaryRunning--;
            if (_ordinaryRunning == 0)
            {
                _othersLeft?.TrySetResult();
            }
        }
    }

    /// <summary>
    /// Waits until a suspect may run. Gives false if other suspects take too long, or the worker begins to stop first.
    /// </summary>
    public async ValueTask<bool> TryEnterAloneAsync(CancellationToken stopping)
    {
        Task<bool> wait = _oneSuspect.WaitAsync(patience, stopping);
        await ((Task)wait).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!wait.IsCompletedSuccessfully || !await wait.ConfigureAwait(false))
        {
            return false;
        }

        (TaskCompletionSource turnOver, Task othersLeft) = Close();
        await othersLeft.WaitAsync(patience, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (stopping.IsCancellationRequested)
        {
            LeaveAlone();
            return false;
        }

        _ = OpenAfterPatienceAsync(turnOver);
        return true;
    }

    public void LeaveAlone()
    {
        _turnOver!.TrySetResult();
        _oneSuspect.Release();
    }

    private static TaskCompletionSource NewSignal() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Counts an ordinary message as running, and gives null. Or else it gives the task to wait for.</summary>
    private Task? EnterUnlessClosed(bool mayWait)
    {
        lock (_lock)
        {
            if (mayWait && _turnOver is { Task.IsCompleted: false })
            {
                return _turnOver.Task;
            }

            _ordinaryRunning++;
            return null;
        }
    }

    private (TaskCompletionSource TurnOver, Task OthersLeft) Close()
    {
        lock (_lock)
        {
            _turnOver = NewSignal();
            _othersLeft = NewSignal();
            return (_turnOver, _ordinaryRunning == 0 ? Task.CompletedTask : _othersLeft.Task);
        }
    }

    private async Task OpenAfterPatienceAsync(TaskCompletionSource turnOver)
    {
        await turnOver.Task.WaitAsync(patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        turnOver.TrySetResult();
    }
}
