namespace Keyway.JsonRpc;

/// <summary>Our calls that the peer has not answered yet.</summary>
internal sealed class PendingCalls
{
    private readonly Lock _lock = new();
    private readonly Dictionary<long, PendingCall> _calls = [];
    private long _lastId;
    private Func<Exception>? _closed;

    public void ThrowIfClosed()
    {
        if (Volatile.Read(ref _closed) is { } reason)
        {
            throw reason();
        }
    }

    public PendingCall Add(bool holdsBarrier, out long id)
    {
        lock (_lock)
        {
            ThrowIfClosed();
            PendingCall call = _calls[id = ++_lastId] = Pool<PendingCall>.Take();
            call.HoldsBarrier = holdsBarrier;
            return call;
        }
    }

    /// <summary>Takes a call out. Whoever gets it completes it, so each is completed once.</summary>
    public PendingCall? Remove(RequestId id)
    {
        lock (_lock)
        {
            return id.Text is null && _calls.Remove(id.Number, out PendingCall? call) ? call : null;
        }
    }

    /// <summary>Looks at a call, which only the reading task may do: no other gives one back to its pool.</summary>
    public PendingCall? Find(RequestId id)
    {
        lock (_lock)
        {
            return id.Text is null ? _calls.GetValueOrDefault(id.Number) : null;
        }
    }

    /// <summary>Fails every call, each with an exception of its own; with <paramref name="forGood"/>, all later ones too.</summary>
    public void FailAll(Func<Exception> reason, bool forGood)
    {
        lock (_lock)
        {
            _closed ??= forGood ? reason : null;
            foreach (PendingCall call in _calls.Values)
            {
                call.Fail(reason());
            }

            _calls.Clear();
        }
    }
}
