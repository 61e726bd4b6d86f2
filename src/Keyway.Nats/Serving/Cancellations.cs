namespace Keyway.Nats;

/// <summary>Leads from a call's id to its handler's token. A cancellation may overtake its call, so the latest that found none are remembered.</summary>
internal sealed class Cancellations
{
    private const int MostRemembered = 4096;
    private const int LongestId = 64;

    private readonly Lock _lock = new();
    private readonly Dictionary<string, CancellationTokenSource> _running = [];
    private readonly HashSet<string> _early = [];
    private readonly Queue<string> _order = [];

    /// <summary>Gives false if the call is cancelled already.</summary>
    public bool Add(string id, CancellationTokenSource source)
    {
        lock (_lock)
        {
            _running.TryAdd(id, source);
            return !_early.Contains(id);
        }
    }

    public void Remove(string id, CancellationTokenSource source)
    {
        lock (_lock)
        {
            _ = _running.GetValueOrDefault(id) == source && _running.Remove(id);
        }
    }

    public void Cancel(string id)
    {
        lock (_lock)
        {
            if (_running.TryGetValue(id, out CancellationTokenSource? source))
            {
                // The token's callbacks are the user's code, so they run elsewhere.
                _ = source.CancelAsync();
            }
            else if (id.Length <= LongestId && _early.Add(id))
            {
                _order.Enqueue(id);
                _ = _order.Count > MostRemembered && _early.Remove(_order.Dequeue());
            }
        }
    }
}
