using System.Text.Json;

namespace Keyway;

/// <summary>
/// An error as it crosses any transport. The server makes it from an exception, and the client turns it into an
/// exception again. A transport picks its own status for the <see cref="Kind"/>, and sends <see cref="WireErrorJson"/>.
/// </summary>
internal sealed record WireError(ErrorKind Kind, string Message)
{
    public static readonly WireError Unexpected = new(ErrorKind.Unexpected, "The handler failed unexpectedly.");

    public static readonly WireError Cancelled = new(ErrorKind.Cancelled, "The call was cancelled.");

    /// <summary>The code of a failure.</summary>
    public string? Code { get; init; }

    /// <summary>The details of a failure.</summary>
    public JsonElement? Details { get; init; }

    /// <summary>The HTTP status of a failure. It travels as the response's status, and not in the JSON.</summary>
    public int? Status { get; init; }

    /// <summary>The faults of an invalid content, by field.</summary>
    public IReadOnlyDictionary<string, string[]>? Errors { get; init; }

    /// <summary>The reason for a refusal.</summary>
    public RefusalReason Reason { get; init; }

    /// <summary>The exception behind an unexpected error, for the server's own records. It does not travel.</summary>
    public Exception? Cause { get; init; }

    /// <summary>Whether nobody has logged the <see cref="Cause"/> yet, so that the transport must.</summary>
    public bool AwaitsLogging { get; init; }

    /// <summary>
    /// The exception behind an invalid content. The HTTP server uses it to reword the message for a value that came as
    /// text, such as one in the query. It does not travel.
    /// </summary>
    public InvalidContentException? ContentError { get; init; }

    /// <summary>
    /// Whether the caller was not let in, so that trying again as the same caller cannot help. It does not travel.
    /// </summary>
    public bool IsRefusedByGate { get; init; }

    /// <summary>The error in the transport's own form, on the caller's side. It does not travel.</summary>
    public ReceivedError? Received { get; init; }

    /// <summary>The kind as it travels, such as <c>invalid_content</c>.</summary>
    public string KindName => WireErrorJson.NameOf(Kind);

    public static WireError Refused(RefusalReason reason, string message) =>
        new(ErrorKind.Refused, message) { Reason = reason };

    /// <summary>What the caller of an action may know of an exception, or null if it may know nothing.</summary>
    /// <remarks>
    /// An invalid content or an unknown name that concerns another action comes from a call that the handler made.
    /// That is not this caller's fault, so the result is null for such an exception too.
    /// </remarks>
    public static WireError? From(Exception exception, ActionInfo action, JsonContract contract)
    {
        switch (exception)
        {
            case FailureException failure:
                return new WireError(ErrorKind.Failure, failure.Message)
                {
                    Code = failure.Code,
                    Status = failure.Status,
                    Details = FailureDetails.Serialize(failure, action, contract),
                };

            case InvalidContentException invalid when invalid.Action == action:
                return new WireError(ErrorKind.InvalidContent, invalid.Message)
                {
                    Errors = invalid.Errors,
                    ContentError = invalid,
                };

            case UnknownActionException unknown when unknown.Name == action.Name:
                return new WireError(ErrorKind.UnknownAction, unknown.Message);

            case RefusedException refused:
                return Refused(refused.Reason, refused.Message);

            // This server forwards the action to a pool of workers, and none of them is there.
            case TransportException forwarded when forwarded.Unserved == action:
                return Refused(RefusalReason.Busy, $"No worker serves {action} just now.");

            default:
                return null;
        }
    }

    /// <summary>The exception that the caller of an action gets for this error.</summary>
    /// <exception cref="JsonException">A failure's details are not of the declared type.</exception>
    public Exception ToException(ActionInfo action, JsonContract contract) =>
        Kind switch
        {
            ErrorKind.Failure => FailureDetails.ToException(this, action, contract),
            ErrorKind.InvalidContent => new InvalidContentException(action, Message, Errors ?? MessageAsOnlyFault()),
            ErrorKind.InvalidMessage => new InvalidMessageException(Message, line: null),
            ErrorKind.UnknownAction => UnknownOnOtherSide(action),
            ErrorKind.Refused => new RefusedException(Reason, Message),
            ErrorKind.Cancelled => new OperationCanceledException($"The other side cancelled {action}."),
            _ => new RemoteException($"{action} failed on the other side: {ErrorText.Tame(Message)}"),
        };

    // The empty field stands for the content as a whole.
    private Dictionary<string, string[]> MessageAsOnlyFault() => new() { [""] = [Message] };

    // The message reads "The other side's Shop has no action named ...". Its actions are unknown, so none is suggested.
    private static UnknownActionException UnknownOnOtherSide(ActionInfo action) =>
        new(schema: $"The other side's {action.SchemaName}", actions: [], action.Name);
}
