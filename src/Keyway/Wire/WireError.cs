using System.Text.Json;

namespace Keyway;

internal enum ErrorKind
{
    Unexpected,
    Failure,
    InvalidContent,
    InvalidMessage,
    UnknownAction,
    Refused,

    /// <summary>The caller gave up first. Most transports have nobody left to tell.</summary>
    Cancelled,
}

/// <summary>
/// An error as it crosses any transport. A transport picks its own status for the kind, and carries
/// <see cref="WriteFields"/> in whatever envelope it has.
/// </summary>
internal sealed record WireError(ErrorKind Kind, string Message)
{
    public static readonly WireError Unexpected = new(ErrorKind.Unexpected, "The handler failed unexpectedly.");

    /// <summary>For a way in that cannot tell who the caller is.</summary>
    public static readonly WireError Unchecked = Refused(
        RefusalReason.Forbidden,
        "The action needs authorization, which this transport cannot check."
    );

    public static readonly WireError Cancelled = new(ErrorKind.Cancelled, "The call was cancelled.");

    /// <summary>The code of a failure.</summary>
    public string? Code { get; init; }

    public JsonElement? Details { get; init; }

    /// <summary>The HTTP status of a failure. It is not among the fields.</summary>
    public int? Status { get; init; }

    /// <summary>The exception behind an unexpected error, for the receiver's own records. No caller gets it.</summary>
    public Exception? Cause { get; init; }

    public IReadOnlyDictionary<string, string[]>? Errors { get; init; }

    public RefusalReason Reason { get; init; }

    /// <summary>The kind as it travels.</summary>
    public string KindName => Spell(Kind);

    public static WireError Refused(RefusalReason reason, string message) =>
        new(ErrorKind.Refused, message) { Reason = reason };

    /// <summary>
    /// What the caller of an action may know of an exception, or null if nothing. An error about another action comes
    /// from a call that the handler made, and is not this caller's fault.
    /// </summary>
    public static WireError? From(Exception exception, ActionInfo action, JsonContract contract) =>
        exception switch
        {
            FailureException failure => new(ErrorKind.Failure, failure.Message)
            {
                Code = failure.Code,
                Status = failure.Status,
                Details = action.FindFailure(failure.Code)?.Serialize(failure, contract, action),
            },
            InvalidContentException invalid when invalid.Action == action => new(
                ErrorKind.InvalidContent,
                invalid.Message
            )
            {
                Errors = invalid.Errors,
            },
            UnknownActionException unknown when unknown.Name == action.Name => new(
                ErrorKind.UnknownAction,
                unknown.Message
            ),
            RefusedException refused => Refused(refused.Reason, refused.Message),
            TransportException forwarded when forwarded.Unserved == action => Refused(
                RefusalReason.Busy,
                $"No worker serves {action} just now."
            ),
            _ => null,
        };

    /// <summary>Reads what <see cref="WriteFields"/> wrote, or gives null if the object is somebody else's.</summary>
    public static WireError? Read(JsonElement fields, string message)
    {
        if (
            fields.ValueKind != JsonValueKind.Object
            || Parse<ErrorKind>(Text(fields, "kind")) is not { } kind
            || (kind == ErrorKind.Failure && string.IsNullOrEmpty(Text(fields, "code")))
        )
        {
            return null;
        }

        return new WireError(kind, message)
        {
            Code = Text(fields, "code"),
            Details = fields.TryGetProperty("details", out JsonElement details) ? details.Clone() : null,
            Errors = ReadErrors(fields),
            Reason = Parse<RefusalReason>(Text(fields, "reason")) ?? default,
        };
    }

    public static string? Text(JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object
        && parent.TryGetProperty(name, out JsonElement value)
        && value.ValueKind == JsonValueKind.String
            ? value.GetString()
            : null;

    public static Dictionary<string, string[]>? ReadErrors(JsonElement fields) =>
        fields.TryGetProperty("errors", out JsonElement errors) && errors.ValueKind == JsonValueKind.Object
            ? errors
                .EnumerateObject()
                .DistinctBy(field => field.Name)
                .ToDictionary(
                    field => field.Name,
                    field =>
                        field.Value.ValueKind == JsonValueKind.Array
                            ? [.. field.Value.EnumerateArray().Select(text => text.ToString())]
                            : new[] { field.Value.ToString() }
                )
            : null;

    public void WriteFields(Utf8JsonWriter writer)
    {
        writer.WriteString("kind", KindName);
        if (Kind == ErrorKind.Refused)
        {
            writer.WriteString("reason", Spell(Reason));
        }

        if (Code is not null)
        {
            writer.WriteString("code", Code);
        }

        if (Details is { } details)
        {
            writer.WritePropertyName("details");
            details.WriteTo(writer);
        }

        if (Errors is not null)
        {
            writer.WriteStartObject("errors");
            foreach (var (field, faults) in Errors)
            {
                writer.WriteStartArray(field);
                Array.ForEach(faults, writer.WriteStringValue);
                writer.WriteEndArray();
            }

            writer.WriteEndObject();
        }
    }

    public Exception ToException(ActionInfo action, string schema, JsonContract contract) =>
        Kind switch
        {
            ErrorKind.Failure => WithStatus(
                action.FindFailure(Code!)?.Rebuild(Message, Details, contract, action)
                    ?? new FailureException(Code!, Message)
            ),
            ErrorKind.InvalidContent => new InvalidContentException(
                action,
                Message,
                Errors ?? new Dictionary<string, string[]> { [""] = [Message] }
            ),
            ErrorKind.InvalidMessage => new InvalidMessageException(Message, line: null),
            ErrorKind.UnknownAction => new UnknownActionException("The other side's " + schema, [], action.Name),
            ErrorKind.Refused => new RefusedException(Reason, Message),
            ErrorKind.Cancelled => new OperationCanceledException($"The other side cancelled {action}."),
            _ => new RemoteException($"{action} failed on the other side: {ErrorText.Tame(Message)}"),
        };

    private FailureException WithStatus(FailureException failure)
    {
        failure.Status = Status;
        return failure;
    }

    private static string Spell<TEnum>(TEnum value)
        where TEnum : struct, Enum => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    private static TEnum? Parse<TEnum>(string? text)
        where TEnum : struct, Enum =>
        Enum.GetValues<TEnum>().Where(value => Spell(value) == text).Select(value => (TEnum?)value).FirstOrDefault();
}
