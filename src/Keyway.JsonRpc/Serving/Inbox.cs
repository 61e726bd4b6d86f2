using System.Diagnostics.CodeAnalysis;

namespace Keyway.JsonRpc;

/// <summary>
/// Gives received calls their turns, in the order of arrival. A notification is a barrier: nothing after it starts until
/// it ends. Requests run together up to a limit.
/// </summary>
/// <remarks>
/// Both rules bend for a handler that waits for the peer, whose answer may need a call of its own to be handled first.
/// A waiting request gives up its place. A waiting notification lets through the requests that the peer marks as caused
/// by it; and since other libraries mark nothing, after a timeout it lets through all requests.
/// </remarks>
internal sealed class Inbox(JsonRpcOptions options)
{
    // Notifications cannot be refused, so when reading may not pause they pile up, to this many times the limit.
    private const int Overload = 16;
    private const int EarlyCancelsKept = 64;

    private readonly Lock _lock = new();
    private readonly Queue<(IncomingCall Call, long Order)> _requests = [];
    private readonly Queue<(IncomingCall Call, long Order)> _notifications = [];
    private readonly Queue<IncomingCall> _awaited = [];
    private readonly List<IncomingCall> _unfinished = [];
    private readonly Queue<long> _earlyCancels = [];
    private long _arrivals;
    private long _highestId = long.MinValue;
    private long _queuedBytes;
    private int _running;
    private int _waiting;
    private int _refusing;
    private (IncomingCall Call, long Order)? _barrier;
    private IncomingCall? _arriving;
    private ITimer? _barrierTimer;
    private bool _isBarrierOpen;
    private TaskCompletionSource? _changed;
    private TaskCompletionSource? _drained;

    /// <summary>Read without the lock, so it may be a moment out of date.</summary>
    public bool IsFull => IsPast(1);

    /// <exception cref="IOException">The peer sends far more than can be held.</exception>
    /// <returns>The call, if its turn has come at once: the reader then starts it.</returns>
    public IncomingCall? Add(IncomingCall call)
    {
        string refusal;
        lock (_lock)
        {
            if (IsPast(Overload))
            {
                throw new IOException("The peer kept sending while its messages could not be handled or answered.");
            }

            // Only while a handler waits for the peer does reading go on with a full queue.
            if (_drained is null && (call.IsNotification || call.IsAwaited || call.IsAdmitted))
            {
                _arriving = call;
                Enqueue(call);
                return Interlocked.Exchange(ref _arriving, null) is null ? call : null;
            }

            refusal = _drained is null
                ? $"The limit of {options.MaxQueuedCalls} waiting calls is reached (MaxQueuedCalls)."
                : "The connection is closing.";
            _refusing++;
        }

        _ = RefuseAsync(call, refusal);
        return null;
    }

    /// <summary>Cancels a request, whether it is running, queued or yet to arrive.</summary>
    public void Cancel(RequestId id)
    {
        lock (_lock)
        {
            if (_unfinished.FirstOrDefault(candidate => !candidate.IsNotification && candidate.Id == id) is { } call)
            {
                _ = call.CancelAsync();
            }
            else if (id.Text is null && id.Number > _highestId)
            {
                // A lower id belongs to a request that has ended, and may be used again.
                _earlyCancels.Enqueue(id.Number);
                _ = _earlyCancels.Count > EarlyCancelsKept && _earlyCancels.TryDequeue(out _);
            }
        }
    }

    public void CancelAll(bool notificationsToo)
    {
        lock (_lock)
        {
            foreach (IncomingCall call in _unfinished.Where(call => notificationsToo || !call.IsNotification))
            {
                _ = call.CancelAsync();
            }
        }
    }

    /// <summary>Refuses later calls, and completes when all earlier ones have ended.</summary>
    public Task DrainAsync()
    {
        lock (_lock)
        {
            _drained ??= new(TaskCreationOptions.RunContinuationsAsynchronously);
            Advance();
            return _drained.Task;
        }
    }

    /// <summary>Completes at the next change that may let reading go on.</summary>
    public Task NextChange()
    {
        lock (_lock)
        {
            return (_changed ??= new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;
        }
    }

    public void SignalChange()
    {
        if (Volatile.Read(ref _changed) is not null)
        {
            Interlocked.Exchange(ref _changed, null)?.SetResult();
        }
    }

    public Pause BeginWait(IncomingCall call)
    {
        lock (_lock)
        {
            if (call.Waits++ == 0 && !call.IsDone)
            {
                SetWaiting(call, true);
            }
        }

        return new Pause(this, call);
    }

    public void Finish(IncomingCall call)
    {
        lock (_lock)
        {
            if (call.Waits > 0)
            {
                SetWaiting(call, false);
            }

            call.IsDone = true;
            (_unfinished[call.Slot], _unfinished[^1].Slot) = (_unfinished[^1], call.Slot);
            _unfinished.RemoveAt(_unfinished.Count - 1);
            (_barrier, _running) = call.IsNotification ? (null, _running) : (_barrier, _running - 1);
            Advance();
        }
    }

    private bool IsPast(int times) =>
        _requests.Count + _notifications.Count + _awaited.Count + _waiting + _refusing
            >= (long)options.MaxQueuedCalls * times
        || _queuedBytes >= (long)options.Json.MaxMessageSize * times;

    private void Enqueue(IncomingCall call)
    {
        call.Slot = _unfinished.Count;
        _unfinished.Add(call);
        if (call.Id is { Text: null, Number: var id } && id > _highestId)
        {
            _highestId = id;
            _ = _earlyCancels.Contains(id) ? call.CancelAsync() : null;
        }

        _queuedBytes += call.Size;
        if (call.IsAwaited)
        {
            _awaited.Enqueue(call);
        }
        else
        {
            (call.IsNotification ? _notifications : _requests).Enqueue((call, _arrivals++));
        }

        Advance();
    }

    private void Advance()
    {
        while (
            _running < options.MaxConcurrentCalls
            && (_awaited.TryDequeue(out IncomingCall? request) || TryTakeRequest(out request))
        )
        {
            _running++;
            Start(request);
        }

        if (
            _barrier is null
            && _notifications.TryPeek(out var next)
            && (!_requests.TryPeek(out var first) || first.Order > next.Order)
        )
        {
            _barrier = _notifications.Dequeue();
            Start(next.Call);
        }

        _ = _unfinished.Count == 0 && _drained?.TrySetResult() == true;
        SignalChange();
    }

    private bool TryTakeRequest([NotNullWhen(true)] out IncomingCall? request)
    {
        long barrier = _barrier?.Order
            ?? (_notifications.TryPeek(out var notification) ? notification.Order : long.MaxValue);
        request =
            _requests.TryPeek(out var first) && (first.Order < barrier || _isBarrierOpen)
                ? _requests.Dequeue().Call
                : null;
        return request is not null;
    }

    private void Start(IncomingCall call)
    {
        _queuedBytes -= call.Size;
        if (call == _arriving)
        {
            _arriving = null;
        }
        else
        {
            ThreadPool.UnsafeQueueUserWorkItem(call, preferLocal: false);
        }
    }

    private void SetWaiting(IncomingCall call, bool isWaiting)
    {
        if (call.IsNotification)
        {
            _barrierTimer?.Dispose();
            _isBarrierOpen = false;
            _barrierTimer = isWaiting
                ? options.TimeProvider.CreateTimer(
                    _ => OpenBarrier(call),
                    null,
                    options.CallbackTimeout,
                    Timeout.InfiniteTimeSpan
                )
                : null;
            return;
        }

        (_running, _waiting) = isWaiting ? (_running - 1, _waiting + 1) : (_running + 1, _waiting - 1);
        Advance();
    }

    private void OpenBarrier(IncomingCall call)
    {
        lock (_lock)
        {
            _isBarrierOpen |= call is { IsDone: false, Waits: > 0 };
            Advance();
        }
    }

    private async Task RefuseAsync(IncomingCall call, string reason)
    {
        await call.RefuseAsync(reason).ConfigureAwait(false);
        lock (_lock)
        {
            _refusing--;
            Advance();
        }
    }

    /// <summary>The time during which a call waits for the peer.</summary>
    public readonly struct Pause(Inbox inbox, IncomingCall call) : IDisposable
    {
        public void Dispose()
        {
            lock (inbox._lock)
            {
                if (--call.Waits == 0 && !call.IsDone)
                {
                    inbox.SetWaiting(call, false);
                }
            }
        }
    }
}
