namespace Keyway.JsonRpc;

/// <summary>
/// Gives each response from the peer to the pending call with the same id. If it cannot tell which call a response
/// answers, it fails all pending calls, because a call that waits for ever is the worse outcome.
/// </summary>
/// <param name="connection">The connection that the responses come on.</param>
/// <param name="readyWork">Gets each call that may be resumed at once.</param>
internal sealed class ResponseMatcher(JsonRpcConnection connection, ReadyWork readyWork)
{
    /// <summary>Whether a message is a response, or is meant as the response to a pending call.</summary>
    public bool IsMeantAsResponse(RpcMessage message)
    {
        if (message.IsResponse)
        {
            return true;
        }

        // Some peers repeat the method in their response. Others give even a request a null result and a null error.
        if (message.NamesMethod)
        {
            return message.HasResultOrError && AnswersPendingCall(message);
        }

        if (message.HasResultOrError)
        {
            return true;
        }

        // What is left has a null result, or only an id, because JavaScript leaves out a result that is undefined.
        bool mayBeEmptyResponse = !message.HasMethod || message.Has(RpcMember.Result);
        return mayBeEmptyResponse && AnswersPendingCall(message);
    }

    /// <summary>Gives a response to its call, which takes over the response's buffer. Releases the message.</summary>
    public void Match(RpcMessage response)
    {
        bool hasError = !RawJson.IsMissingOrNull(response.Error.Span);
        WireError? error = hasError ? RpcErrorReader.Read(response.Error) : null;
        if (RawJson.IsMissingOrNull(response.Id))
        {
            HandleResponseWithoutId(error);
        }
        else
        {
            var reply = new Reply(response.Result, response.Buffer) { Error = error };
            Answer(RequestId.FromResponse(response.Id), reply, badReply: null);
        }

        response.ReleaseWithoutBuffer();
    }

    /// <summary>Fails the call that an unreadable message answers, or all calls if that cannot be told.</summary>
    public void MatchDamaged(RpcMessage message, string damage)
    {
        bool isResponse = message.Has(RpcMember.Result) || message.Has(RpcMember.Error);
        if (!isResponse || RawJson.IsMissingOrNull(message.Id))
        {
            FailAllCalls("A message that may have been the reply cannot be read. " + damage, cause: null);
            return;
        }

        var badReply = new TransportException(TransportFault.BadReply, "The reply cannot be read. " + damage);
        Answer(RequestId.FromResponse(message.Id), reply: default, badReply);
    }

    private bool AnswersPendingCall(RpcMessage message) =>
        connection.PendingCalls.Find(RequestId.FromResponse(message.Id)) is not null;

    // A call that was cancelled has left the table already, so nothing happens for its id.
    private void Answer(RequestId id, Reply reply, Exception? badReply)
    {
        if (connection.PendingCalls.Answer(id, reply, badReply, connection.HeldCalls) is { } call)
        {
            readyWork.Add(call);
        }
    }

    private void HandleResponseWithoutId(WireError? error)
    {
        // Only a peer that uses Keyway sends refusals, and its refusal of a request carries the request's id. So a
        // refusal with no id is about a notification, and no pending call has to fail.
        if (error?.Kind == ErrorKind.Refused)
        {
            connection.Logger.NotHandled("The peer refused a notification. " + ErrorText.Tame(error.Message));
            return;
        }

        string received = "a result";
        if (error is not null)
        {
            string errorMessage = ErrorText.Tame(error.Message);
            received = $"the error \"{errorMessage}\"";
        }

        FailAllCalls($"The peer sent {received} with no id, so it is not known which call it answers.", error);
    }

    private void FailAllCalls(string reason, WireError? cause)
    {
        connection.Logger.NotHandled(reason);
        foreach (long id in connection.PendingCalls.GetIds())
        {
            var badReply = new TransportException(TransportFault.BadReply, reason);
            cause?.Received?.AttachTo(badReply);
            Answer(RequestId.FromNumber(id), reply: default, badReply);
        }
    }
}
