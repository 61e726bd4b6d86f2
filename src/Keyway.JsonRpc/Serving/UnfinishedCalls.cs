namespace Keyway.JsonRpc;

/// <summary>
/// The received calls that are queued or running, kept so that they can be cancelled. This class is not thread-safe.
/// The <see cref="Inbox"/> uses it under a lock. So calls are cancelled with <c>CancelAsync</c>, which runs the code
/// registered on their tokens on another thread, outside that lock.
/// </summary>
internal sealed class UnfinishedCalls
{
    // A peer can cancel ids that it never sends, so only the latest few early cancellations are kept.
    private const int MaxEarlyCancellations = 64;

    private readonly List<IncomingCall> _calls = [];

    // The ids of requests whose cancellation arrived before the request itself.
    private readonly Queue<long> _earlyCancellations = [];
    private long _highestId = long.MinValue;

    public bool IsEmpty => _calls.Count == 0;

    /// <summary>Adds a call, and cancels it if its cancellation has arrived already.</summary>
    public void Add(IncomingCall call)
    {
        call.UnfinishedIndex = _calls.Count;
        _calls.Add(call);
        if (!IsHigherThanAllSoFar(call.Id))
        {
            return;
        }

        _highestId = call.Id.Number;
        if (_earlyCancellations.Contains(call.Id.Number))
        {
            _ = call.CancelAsync();
        }
    }

    public void Remove(IncomingCall call)
    {
        // The last call fills the gap, so that no other call has to move.
        IncomingCall last = _calls[^1];
        last.UnfinishedIndex = call.UnfinishedIndex;
        _calls[call.UnfinishedIndex] = last;
        _calls.RemoveAt(_calls.Count - 1);
    }

    /// <summary>Cancels a request, whether it is running, queued or yet to arrive.</summary>
    public void CancelRequest(RequestId id)
    {
        foreach (IncomingCall call in _calls)
        {
            if (!call.IsNotification && call.Id == id)
            {
                _ = call.CancelAsync();
                return;
            }
        }

        // No unfinished request has this id. Ids usually count upward, so an id above all seen so far is taken to mean
        // a request that has yet to arrive. Any other id means a request that has ended. That cancellation is dropped,
        // because the peer may use the id again.
        if (IsHigherThanAllSoFar(id))
        {
            KeepEarlyCancellation(id.Number);
        }
    }

    public void CancelAll(bool includeNotifications)
    {
        foreach (IncomingCall call in _calls)
        {
            if (includeNotifications || !call.IsNotification)
            {
                _ = call.CancelAsync();
            }
        }
    }

    private bool IsHigherThanAllSoFar(RequestId id) => id.IsNumber && id.Number > _highestId;

    private void KeepEarlyCancellation(long id)
    {
        _earlyCancellations.Enqueue(id);
        if (_earlyCancellations.Count > MaxEarlyCancellations)
        {
            _earlyCancellations.Dequeue();
        }
    }
}
