namespace Keyway.JsonRpc;

/// <summary>
/// Holds a connection's received calls from their arrival to their end. It accepts or refuses each call, and starts
/// an accepted call when its turn has come. <see cref="TurnQueue"/> has the rules for turns, and
/// <see cref="UnfinishedCalls"/> has those for cancellation. The inbox's one lock guards both.
/// </summary>
internal sealed class Inbox(JsonRpcOptions options, HeldCalls heldCalls)
{
    // Reading cannot pause while a handler waits for the peer. Requests that do not fit are then refused, but
    // notifications are still accepted, because their sender would not hear of a refusal. So they can pile up. When the
    // backlog reaches this many times the usual limits, the connection is closed.
    private const int OverloadFactor = 16;

    private readonly Lock _lock = new();
    private readonly TurnQueue _turns = new(options.MaxConcurrentCalls);
    private readonly UnfinishedCalls _unfinished = new();
    private int _unsentRefusals;
    private ITimer? _barrierTimer;
    private TaskCompletionSource? _nextChange;
    private TaskCompletionSource? _drained;

    /// <summary>Whether reading should pause. This takes no lock, so it may be a moment out of date.</summary>
    public bool IsFull => HasReachedLimits(factor: 1);

    private bool IsDraining => _drained is not null;

    /// <summary>Accepts or refuses a call that has just been read.</summary>
    /// <param name="call">The call.</param>
    /// <param name="hasRoom">False if reading had to go on although the inbox was full.</param>
    /// <returns>True if the call's turn has come at once. The reading loop must then start the call itself.</returns>
    /// <exception cref="IOException">The peer sends far more than can be held.</exception>
    public bool Add(IncomingCall call, bool hasRoom)
    {
        string refusal;
        lock (_lock)
        {
            if (HasReachedLimits(OverloadFactor))
            {
                throw new IOException("The peer kept sending while its messages could not be handled or answered.");
            }

            // Two kinds of call are accepted even without room: a notification, whose sender would not hear of a
            // refusal, and a request without which the running notification cannot end.
            bool fits = hasRoom || call.IsNotification || call.IsNeededByBarrier;
            if (fits && !IsDraining)
            {
                _unfinished.Add(call);
                _turns.Enqueue(call);
                if (call.IsNotification)
                {
                    heldCalls.CountReceivedNotification();
                }

                return Advance(arriving: call);
            }

            refusal = IsDraining
                ? "The connection is closing."
                : $"The limit of {options.MaxQueuedCalls} waiting calls is reached (MaxQueuedCalls).";
            _unsentRefusals++;
        }

        _ = RefuseAsync(call, refusal);
        return false;
    }

    /// <summary>Removes a call that has ended, and starts the calls that were waiting for it.</summary>
    public void Finish(IncomingCall call)
    {
        lock (_lock)
        {
            // A handler may end without awaiting a call that it made to the peer. Its wait is then still counted, and
            // must be ended here.
            if (call.PeerWaitCount > 0)
            {
                StopWaitingForPeer(call);
            }

            call.IsFinished = true;
            _unfinished.Remove(call);
            _turns.EndTurn(call);
            if (call.IsNotification)
            {
                heldCalls.CountHandledNotification();
            }

            Advance();
        }
    }

    /// <inheritdoc cref="UnfinishedCalls.CancelRequest"/>
    public void CancelRequest(RequestId id)
    {
        lock (_lock)
        {
            _unfinished.CancelRequest(id);
        }
    }

    public void CancelAll(bool includeNotifications)
    {
        lock (_lock)
        {
            _unfinished.CancelAll(includeNotifications);
        }
    }

    /// <summary>Refuses all later calls, and completes when all accepted calls have ended.</summary>
    public Task DrainAsync()
    {
        lock (_lock)
        {
            _drained ??= new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            Advance();
            return _drained.Task;
        }
    }

    /// <summary>Completes at the next change that may let paused reading go on.</summary>
    public Task NextChangeAsync()
    {
        lock (_lock)
        {
            _nextChange ??= new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            return _nextChange.Task;
        }
    }

    /// <summary>Completes the task of <see cref="NextChangeAsync"/>, if there is one. This needs no lock.</summary>
    public void SignalChange()
    {
        if (Volatile.Read(ref _nextChange) is not null)
        {
            Interlocked.Exchange(ref _nextChange, null)?.SetResult();
        }
    }

    /// <summary>Notes that a call waits for the peer, until the result is disposed. Such waits may overlap.</summary>
    public PeerWait BeginPeerWait(IncomingCall call)
    {
        lock (_lock)
        {
            call.PeerWaitCount++;
            if (call.PeerWaitCount == 1 && !call.IsFinished)
            {
                StartWaitingForPeer(call);
            }
        }

        return new PeerWait(this, call);
    }

    public void EndPeerWait(IncomingCall call)
    {
        lock (_lock)
        {
            call.PeerWaitCount--;
            if (call.PeerWaitCount == 0 && !call.IsFinished)
            {
                StopWaitingForPeer(call);
            }
        }
    }

    /// <summary>
    /// Whether the backlog has reached <paramref name="factor"/> times either limit: <c>MaxQueuedCalls</c> for the
    /// number of calls, or <c>MaxMessageSize</c> for the bytes of all queued calls together.
    /// </summary>
    private bool HasReachedLimits(long factor)
    {
        bool hasTooManyCalls = _turns.WaitingCalls + _unsentRefusals >= options.MaxQueuedCalls * factor;
        return hasTooManyCalls || _turns.QueuedBytes >= options.Json.MaxMessageSize * factor;
    }

    /// <summary>Starts each call whose turn has come, and wakes whoever waits for the inbox. Needs the lock.</summary>
    /// <param name="arriving">The call that is being added, if any. It is left for the reading loop to start.</param>
    /// <returns>Whether the turn of <paramref name="arriving"/> has come.</returns>
    private bool Advance(IncomingCall? arriving = null)
    {
        bool mayArrivingStart = false;
        while (_turns.TryTakeNext(out IncomingCall? call))
        {
            if (call == arriving)
            {
                mayArrivingStart = true;
            }
            else
            {
                ThreadPool.UnsafeQueueUserWorkItem(call, preferLocal: false);
            }
        }

        if (_unfinished.IsEmpty)
        {
            _drained?.TrySetResult();
        }

        SignalChange();
        return mayArrivingStart;
    }

    private void StartWaitingForPeer(IncomingCall call)
    {
        if (call.IsNotification)
        {
            StartBarrierTimer(call);
            return;
        }

        _turns.SuspendRequest();
        Advance();
    }

    private void StopWaitingForPeer(IncomingCall call)
    {
        if (call.IsNotification)
        {
            CloseBarrier();
            return;
        }

        _turns.ResumeRequest();
        Advance();
    }

    // A running notification is a barrier: it holds back later requests. But its handler may be waiting for an answer
    // that the peer can give only after one of those requests has run. A peer that uses Keyway marks such a request,
    // which then passes at once. Other peers do not, so after CallbackTimeout all requests are let through.
    private void StartBarrierTimer(IncomingCall notification)
    {
        CloseBarrier();
        _barrierTimer = options.TimeProvider.CreateTimer(
            _ => OpenBarrierIfStillWaiting(notification),
            state: null,
            dueTime: options.CallbackTimeout,
            period: Timeout.InfiniteTimeSpan
        );
    }

    private void OpenBarrierIfStillWaiting(IncomingCall notification)
    {
        lock (_lock)
        {
            if (!notification.IsFinished && notification.PeerWaitCount > 0)
            {
                _turns.IsBarrierOpen = true;
                heldCalls.SetBarrierOpen(true);
            }

            Advance();
        }
    }

    private void CloseBarrier()
    {
        _barrierTimer?.Dispose();
        _barrierTimer = null;
        _turns.IsBarrierOpen = false;
        heldCalls.SetBarrierOpen(false);
    }

    // A refusal counts toward the limits until it is sent, so that a peer that never reads cannot pile up refusals.
    private async Task RefuseAsync(IncomingCall call, string reason)
    {
        await call.RefuseAsync(reason).ConfigureAwait(false);
        lock (_lock)
        {
            _unsentRefusals--;
            Advance();
        }
    }
}
