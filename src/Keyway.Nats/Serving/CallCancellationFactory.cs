using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>
/// Makes the token for the handler of a call or an event. The token is cancelled when the call's timeout has passed,
/// when the caller gives the call up, or when the worker is aborted.
/// </summary>
internal sealed class CallCancellationFactory(CancellableCalls cancellableCalls, CancellationToken workerAborted)
{
    private readonly DefaultTimeoutTokens _sharedTokens = new(workerAborted);

    /// <summary>Starts the call's timeout. Dispose the result when the call is over.</summary>
    public CallCancellation Begin(ServedAction action, NatsHeaders? headers)
    {
        string? callId = headers.Find(CallHeaders.CallId);

        // Nobody waits for an event, so it has no timeout.
        TimeSpan timeout = action.Action.IsEvent ? Timeout.InfiniteTimeSpan : CallHeaders.ReadTimeout(headers);

        // A shared token is cheaper, but cannot be changed for one call. A call with an id may be cancelled on its own,
        // and a stream has its timeout lifted once it is open.
        bool canShareToken = callId is null && timeout == CallHeaders.DefaultTimeout && !action.IsStream;
        if (canShareToken)
        {
            return new CallCancellation { Token = _sharedTokens.ForCallStartingNow() };
        }

        var source = CancellationTokenSource.CreateLinkedTokenSource(workerAborted);
        source.CancelAfter(timeout);
        if (callId is null)
        {
            return new CallCancellation { Token = source.Token, OwnSource = source };
        }

        CancellationToken token = cancellableCalls.Add(callId, source);
        return new CallCancellation(cancellableCalls, callId) { Token = token, OwnSource = source };
    }
}

/// <summary>The token of one call, and what must be cleaned up when the call is over.</summary>
/// <param name="listedIn">Where the call's id is listed, if the call has an id.</param>
/// <param name="callId">The id by which the caller can cancel the call, if the call has an id.</param>
internal readonly struct CallCancellation(CancellableCalls? listedIn, string? callId) : IDisposable
{
    public required CancellationToken Token { get; init; }

    /// <summary>
    /// The call's own token source, or null if the call shares its token with other calls. A call that opens a stream
    /// always has its own source.
    /// </summary>
    public CancellationTokenSource? OwnSource { get; init; }

    public void Dispose()
    {
        listedIn?.Remove(callId!, OwnSource!);
        OwnSource?.Dispose();
    }
}
