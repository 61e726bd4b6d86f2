using System.Diagnostics.CodeAnalysis;

namespace Keyway.JsonRpc;

/// <summary>
/// Our calls that have their responses, but wait until the notifications that came before are handled. So a caller has
/// seen all progress reports when its call ends. Notifications end in the order of their arrival, so it is enough to
/// count them.
/// </summary>
/// <remarks>
/// A call must not wait for a notification that waits for the call. Three rules prevent that:
/// <list type="bullet">
/// <item>A call that the running notification is known to need is never held.</item>
/// <item>While the barrier is open (see <see cref="TurnQueue"/>), no handler's call is held.</item>
/// <item>If no notification ends for <see cref="JsonRpcOptions.NotificationTimeout"/>, all calls are let go.</item>
/// </list>
/// </remarks>
internal sealed class HeldCalls(JsonRpcConnection connection, JsonRpcOptions options)
{
    private const long NoStall = -1;

    private readonly Lock _lock = new();
    private readonly List<HeldCall> _held = [];

    // Only the reading task uses this count.
    private long _receivedNotifications;
    private long _handledNotifications;

    // The value of _handledNotifications when the timer last ran out. No call is held until that count moves on.
    private long _stalledAt = NoStall;
    private bool _isBarrierOpen;
    private ITimer? _stallTimer;

    /// <summary>Notes that the inbox has accepted a notification. Only the reading task may call this.</summary>
    public void CountReceivedNotification() => _receivedNotifications++;

    /// <summary>Keeps an answered call if it must wait. Only the reading task may call this.</summary>
    /// <returns>False if the call may end now. The reading task must then resume it.</returns>
    public bool TryHold(PendingCall call)
    {
        // Nearly always there is no notification to wait for, and then no lock is needed.
        bool isAllHandled = Volatile.Read(ref _handledNotifications) == _receivedNotifications;
        if (isAllHandled || call.IsNeededByBarrier || options.NotificationTimeout == TimeSpan.Zero)
        {
            return false;
        }

        lock (_lock)
        {
            var held = new HeldCall(call, _receivedNotifications);
            if (MayEnd(held))
            {
                return false;
            }

            _held.Add(held);
            _stallTimer ??= StartStallTimer();
            return true;
        }
    }

    /// <summary>Notes that a notification has ended, and resumes the calls that waited for it.</summary>
    public void CountHandledNotification()
    {
        lock (_lock)
        {
            Volatile.Write(ref _handledNotifications, _handledNotifications + 1);
            StopStallTimer();
            ResumeWhere(MayEnd);
            _stallTimer = _held.Count > 0 ? StartStallTimer() : null;
        }
    }

    /// <inheritdoc cref="TurnQueue.IsBarrierOpen"/>
    public void SetBarrierOpen(bool isOpen)
    {
        lock (_lock)
        {
            _isBarrierOpen = isOpen;
            ResumeWhere(MayEnd);
        }
    }

    /// <summary>Takes out a call that its caller has given up. Gives false if the call is not held.</summary>
    public bool TryRemove(long id, [NotNullWhen(true)] out PendingCall? call)
    {
        lock (_lock)
        {
            int index = _held.FindIndex(held => held.Call.Id == id);
            if (index < 0)
            {
                call = null;
                return false;
            }

            call = _held[index].Call;
            _held.RemoveAt(index);
            StopStallTimerIfIdle();
            return true;
        }
    }

    /// <summary>Resumes all calls, because the connection no longer waits for its handlers.</summary>
    public void ResumeAll()
    {
        lock (_lock)
        {
            ResumeWhere(_ => true);
        }
    }

    private bool MayEnd(HeldCall held)
    {
        bool isStalled = _stalledAt == _handledNotifications;
        bool mayBeNeededByBarrier = _isBarrierOpen && held.Call.Origin is not null;
        return _handledNotifications >= held.NotificationsBefore || isStalled || mayBeNeededByBarrier;
    }

    private void ResumeWhere(Predicate<HeldCall> shouldResume)
    {
        if (_held.Count == 0)
        {
            return;
        }

        // The calls leave the list first, because a resumed call goes back to its pool.
        List<HeldCall> resumed = _held.FindAll(shouldResume);
        _held.RemoveAll(shouldResume);
        foreach (HeldCall held in resumed)
        {
            ThreadPool.UnsafeQueueUserWorkItem(held.Call, preferLocal: false);
        }

        StopStallTimerIfIdle();
    }

    private ITimer StartStallTimer()
    {
        long handledAtStart = _handledNotifications;
        return options.TimeProvider.CreateTimer(
            _ => GiveUpIfStalled(handledAtStart),
            state: null,
            dueTime: options.NotificationTimeout,
            period: Timeout.InfiniteTimeSpan
        );
    }

    private void GiveUpIfStalled(long handledAtStart)
    {
        lock (_lock)
        {
            if (_handledNotifications != handledAtStart || _held.Count == 0)
            {
                return;
            }

            _stalledAt = handledAtStart;
            ResumeWhere(MayEnd);
        }

        connection.Logger.CallsOvertookNotification(options.NotificationTimeout);
    }

    private void StopStallTimerIfIdle()
    {
        if (_held.Count == 0)
        {
            StopStallTimer();
        }
    }

    private void StopStallTimer()
    {
        _stallTimer?.Dispose();
        _stallTimer = null;
    }

    private readonly record struct HeldCall(PendingCall Call, long NotificationsBefore);
}
