using Microsoft.Extensions.Logging;

namespace Keyway.JsonRpc;

/// <summary>
/// Gives each response from the peer to the pending call with the same id. If it cannot tell which call a response
/// answers, it fails all pending calls, because a call that waits for ever is the worse outcome.
/// </summary>
internal sealed class ResponseMatcher(PendingCallTable pendingCalls, ILogger logger)
{
    /// <summary>Whether a message is a response, or is meant as the response to a pending call.</summary>
    public bool IsMeantAsResponse(RpcMessage message)
    {
        if (message.IsResponse)
        {
            return true;
        }

        // JavaScript leaves out a result that is undefined, so such a response has nothing but its id.
        bool hasOnlyId = !message.HasMethod && !message.Id.IsEmpty;
        return hasOnlyId && pendingCalls.Find(RequestId.FromJson(message.Id)) is not null;
    }

    /// <summary>Gives a response to its call, which takes over the response's buffer.</summary>
    /// <returns>The work that resumes the code that awaits the call, or null if no call takes the response.</returns>
    public IThreadPoolWorkItem? Match(RpcMessage response)
    {
        bool hasError = !RawJson.IsMissingOrNull(response.Error.Span);
        WireError? error = hasError ? RpcErrorReader.Read(response.Error) : null;
        if (RawJson.IsMissingOrNull(response.Id))
        {
            HandleResponseWithoutId(error);
            return null;
        }

        // A call that was cancelled has left the table already.
        PendingCall? call = pendingCalls.Remove(RequestId.FromJson(response.Id));
        call?.SetReply(new Reply(response.Result, response.Buffer) { Error = error });
        return call;
    }

    /// <summary>Fails the call that an unreadable message answers, or all calls if that cannot be told.</summary>
    public void MatchDamaged(RpcMessage message, string damage)
    {
        if (!message.IsResponse || RawJson.IsMissingOrNull(message.Id))
        {
            FailAllCalls("A message that may have been the reply cannot be read. " + damage);
            return;
        }

        PendingCall? call = pendingCalls.Remove(RequestId.FromJson(message.Id));
        call?.Fail(new TransportException(TransportFault.BadReply, "The reply cannot be read. " + damage));
    }

    private void HandleResponseWithoutId(WireError? error)
    {
        // Only a peer that uses Keyway sends refusals, and its refusal of a request carries the request's id. So a
        // refusal with no id is about a notification, and no pending call has to fail.
        if (error?.Kind == ErrorKind.Refused)
        {
            logger.NotHandled("The peer refused a notification. " + ErrorText.Tame(error.Message));
            return;
        }

        string received = "a result";
        if (error is not null)
        {
            string errorMessage = ErrorText.Tame(error.Message);
            received = $"the error \"{errorMessage}\"";
        }

        FailAllCalls($"The peer sent {received} with no id, so it is not known which call it answers.");
    }

    private void FailAllCalls(string reason)
    {
        logger.NotHandled(reason);
        pendingCalls.FailAll(() => new TransportException(TransportFault.BadReply, reason), failLaterCalls: false);
    }
}
