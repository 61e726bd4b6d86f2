namespace Keyway.JsonRpc;

/// <summary>
/// Our requests that the peer has not answered yet, by their ids. A response, a cancellation and the end of the
/// connection may race to complete a call. Only the code that removes the call from this table may complete it.
/// </summary>
internal sealed class PendingCallTable
{
    private readonly Lock _lock = new();
    private readonly Dictionary<long, PendingCall> _callsById = [];
    private long _lastId;

    // Once the connection has ended, this makes the exception that each new call gets.
    private Func<Exception>? _createClosedError;

    public void ThrowIfClosed()
    {
        if (Volatile.Read(ref _createClosedError) is { } createError)
        {
            throw createError();
        }
    }

    /// <summary>Adds a call under a new id. This throws if the connection has ended.</summary>
    public PendingCall Add(bool isNeededByBarrier, out long id)
    {
        lock (_lock)
        {
            ThrowIfClosed();
            _lastId++;
            id = _lastId;

            PendingCall call = Pool<PendingCall>.Take();
            call.IsNeededByBarrier = isNeededByBarrier;
            _callsById[id] = call;
            return call;
        }
    }

    /// <summary>Takes a call out, so that it can be completed. Gives null if no call has the id.</summary>
    public PendingCall? Remove(RequestId id)
    {
        lock (_lock)
        {
            if (!id.IsNumber)
            {
                return null;
            }

            _callsById.Remove(id.Number, out PendingCall? call);
            return call;
        }
    }

    /// <summary>
    /// Gives a call without taking it out. Only the connection's reading task may use this method. Call objects are
    /// pooled, and an object is reused only after the reading task has given it a response. On any other thread, the
    /// object might already stand for a different call.
    /// </summary>
    public PendingCall? Find(RequestId id)
    {
        lock (_lock)
        {
            return id.IsNumber ? _callsById.GetValueOrDefault(id.Number) : null;
        }
    }

    /// <summary>Fails every pending call.</summary>
    /// <param name="createError">Makes the exception. Each call gets an exception of its own.</param>
    /// <param name="failLaterCalls">Whether the connection has ended, so that all later calls must fail too.</param>
    public void FailAll(Func<Exception> createError, bool failLaterCalls)
    {
        lock (_lock)
        {
            if (failLaterCalls)
            {
                _createClosedError ??= createError;
            }

            foreach (PendingCall call in _callsById.Values)
            {
                call.Fail(createError());
            }

            _callsById.Clear();
        }
    }
}
