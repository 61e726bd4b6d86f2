using System.Diagnostics.CodeAnalysis;

namespace Keyway.JsonRpc;

/// <summary>
/// Decides which received call may start next. Calls start in the order of arrival, under two rules:
/// <list type="bullet">
/// <item>Requests run together, up to a limit.</item>
/// <item>A notification is a barrier: no later call starts until the notification has ended.</item>
/// </list>
/// This class is not thread-safe. The <see cref="Inbox"/> uses it under its lock.
/// </summary>
/// <remarks>
/// Both rules bend for a handler that waits for the peer, because the peer may have to call us before it can answer.
/// A request that waits for the peer does not count as running. A notification that waits for the peer lets through
/// the requests that it is known to depend on, and all requests once <see cref="IsBarrierOpen"/> is set.
/// </remarks>
internal sealed class TurnQueue(int maxRunningRequests)
{
    // Calls are numbered in the order of arrival. This number stands for "no call", and is later than every real call.
    private const long Never = long.MaxValue;

    private readonly Queue<QueuedCall> _requests = [];
    private readonly Queue<QueuedCall> _notifications = [];
    private readonly Queue<IncomingCall> _requestsNeededByBarrier = [];
    private long _nextArrival;
    private int _runningRequests;
    private int _requestsWaitingForPeer;
    private QueuedCall? _runningNotification;

    /// <summary>Whether all requests may pass the notification that is running.</summary>
    public bool IsBarrierOpen { get; set; }

    /// <summary>How many calls wait for their turn, plus how many requests wait for the peer.</summary>
    public int WaitingCalls =>
        _requests.Count + _notifications.Count + _requestsNeededByBarrier.Count + _requestsWaitingForPeer;

    /// <summary>The total size of the calls that wait for their turn.</summary>
    public long QueuedBytes { get; private set; }

    public void Enqueue(IncomingCall call)
    {
        QueuedBytes += call.Size;
        if (call.IsNeededByBarrier)
        {
            _requestsNeededByBarrier.Enqueue(call);
            return;
        }

        Queue<QueuedCall> queue = call.IsNotification ? _notifications : _requests;
        queue.Enqueue(new QueuedCall(call, _nextArrival));
        _nextArrival++;
    }

    /// <summary>Takes a call whose turn has come. The call counts as running until <see cref="EndTurn"/>.</summary>
    public bool TryTakeNext([NotNullWhen(true)] out IncomingCall? call)
    {
        call = TakeRequest() ?? TakeNotification();
        if (call is null)
        {
            return false;
        }

        QueuedBytes -= call.Size;
        return true;
    }

    public void EndTurn(IncomingCall call)
    {
        if (call.IsNotification)
        {
            _runningNotification = null;
        }
        else
        {
            _runningRequests--;
        }
    }

    /// <summary>Notes that a running request has begun to wait for the peer, which frees its place.</summary>
    public void SuspendRequest()
    {
        _runningRequests--;
        _requestsWaitingForPeer++;
    }

    /// <summary>Notes that the wait of a request is over. The request goes on at once, even past the limit.</summary>
    public void ResumeRequest()
    {
        _runningRequests++;
        _requestsWaitingForPeer--;
    }

    private static long FirstArrivalIn(Queue<QueuedCall> queue) =>
        queue.TryPeek(out QueuedCall first) ? first.Arrival : Never;

    private IncomingCall? TakeRequest()
    {
        if (_runningRequests >= maxRunningRequests)
        {
            return null;
        }

        if (_requestsNeededByBarrier.TryDequeue(out IncomingCall? needed))
        {
            _runningRequests++;
            return needed;
        }

        if (_requests.TryPeek(out QueuedCall first) && !IsHeldByBarrier(first))
        {
            _runningRequests++;
            return _requests.Dequeue().Call;
        }

        return null;
    }

    private bool IsHeldByBarrier(QueuedCall request)
    {
        long barrierArrival = _runningNotification?.Arrival ?? FirstArrivalIn(_notifications);
        return request.Arrival > barrierArrival && !IsBarrierOpen;
    }

    private IncomingCall? TakeNotification()
    {
        if (_runningNotification is not null || !_notifications.TryPeek(out QueuedCall first))
        {
            return null;
        }

        bool isBehindQueuedRequest = FirstArrivalIn(_requests) < first.Arrival;
        if (isBehindQueuedRequest)
        {
            return null;
        }

        _runningNotification = _notifications.Dequeue();
        return first.Call;
    }

    /// <summary>A call and its arrival number, which orders requests and notifications across their queues.</summary>
    private readonly record struct QueuedCall(IncomingCall Call, long Arrival);
}
