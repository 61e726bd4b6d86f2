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
    public PendingCall Add(IncomingCall? origin, out long id)
    {
        lock (_lock)
        {
            ThrowIfClosed();
            _lastId++;
            id = _lastId;

            PendingCall call = Pool<PendingCall>.Take();
            call.Id = id;
            call.Origin = origin;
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
    /// Takes out a call that has its response, and has it held if earlier notifications are not handled yet. Both
    /// happen under one lock, so a cancellation finds the call either here or among the held calls.
    /// </summary>
    /// <returns>The call if it may be resumed now. Null if it is held, or if no call has the id.</returns>
    public PendingCall? Answer(RequestId id, Reply reply, Exception? badReply, HeldCalls heldCalls)
    {
        lock (_lock)
        {
            if (!id.IsNumber || !_callsById.Remove(id.Number, out PendingCall? call))
            {
                return null;
            }

            call.SetAnswer(reply, badReply);
            return heldCalls.TryHold(call) ? null : call;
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

    /// <summary>Gives the ids of all calls.</summary>
    public long[] GetIds()
    {
        lock (_lock)
        {
            return [.. _callsById.Keys];
        }
    }

    /// <summary>Fails every pending call and all later calls, because the connection has ended.</summary>
    /// <param name="createError">Makes the exception. Each call gets an exception of its own.</param>
    public void Close(Func<Exception> createError)
    {
        lock (_lock)
        {
            _createClosedError ??= createError;
            foreach (PendingCall call in _callsById.Values)
            {
                call.Fail(createError());
            }

            _callsById.Clear();
        }
    }
}
