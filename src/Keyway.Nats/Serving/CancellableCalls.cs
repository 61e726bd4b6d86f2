namespace Keyway.Nats;

/// <summary>
/// Keeps a worker's running calls by their ids, so that a caller can cancel its call. A cancellation may arrive before
/// the call has been added, so the latest ids that matched no running call are remembered.
/// </summary>
internal sealed class CancellableCalls
{
    // Any client can send ids, so these two limits bound the memory that remembered ids take.
    private const int MostRememberedIds = 4096;
    private const int LongestRememberedId = 64;

    private readonly Lock _lock = new();
    private readonly Dictionary<string, CancellationTokenSource> _running = [];

    // Both hold the same ids: the set to find an id, and the queue to forget the oldest.
    private readonly HashSet<string> _cancelledEarly = [];
    private readonly Queue<string> _cancelledEarlyInOrder = [];

    /// <summary>Adds a call, and gives the token for its handler. The token may be cancelled already.</summary>
    public CancellationToken Add(string callId, CancellationTokenSource source)
    {
        lock (_lock)
        {
            _running.TryAdd(callId, source);
            return _cancelledEarly.Contains(callId) ? new CancellationToken(canceled: true) : source.Token;
        }
    }

    public void Remove(string callId, CancellationTokenSource source)
    {
        lock (_lock)
        {
            // If two calls came with the same id, the entry belongs to the first. The second must not remove it.
            if (_running.GetValueOrDefault(callId) == source)
            {
                _running.Remove(callId);
            }
        }
    }

    public void Cancel(string callId)
    {
        lock (_lock)
        {
            if (_running.TryGetValue(callId, out CancellationTokenSource? source))
            {
                // The token's callbacks are the user's code, so they must run on another thread.
                _ = source.CancelAsync();
            }
            else
            {
                RememberEarlyCancellation(callId);
            }
        }
    }

    private void RememberEarlyCancellation(string callId)
    {
        if (callId.Length > LongestRememberedId)
        {
            return;
        }

        bool isNew = _cancelledEarly.Add(callId);
        if (!isNew)
        {
            return;
        }

        _cancelledEarlyInOrder.Enqueue(callId);
        if (_cancelledEarlyInOrder.Count > MostRememberedIds)
        {
            string oldest = _cancelledEarlyInOrder.Dequeue();
            _cancelledEarly.Remove(oldest);
        }
    }
}
