using System.Text.Json;

namespace Keyway.Http;

/// <summary>
/// Turns an error into an HTTP status and problem details (RFC 9457) for the server, and reads those details back for
/// the client. The details are a JSON object with a title, a status, a detail and the error's own fields.
/// </summary>
internal static class ProblemJson
{
    public const string MediaType = "application/problem+json";

    private const int HighestStatus = 599;

    // No standard has this status, but servers commonly use it for a request that its client gave up.
    private const int ClientClosedRequest = 499;

    // The highest value that JsonSettings.MaxDepth can have.
    private const int MaxErrorDepth = 1000;

    /// <summary>
    /// The status to answer an error with. <paramref name="action"/> is null if the request matched no action.
    /// </summary>
    public static int StatusOf(WireError error, ActionInfo? action) =>
        error.Kind switch
        {
            ErrorKind.Failure => StatusOfFailure(error, action),
            ErrorKind.InvalidContent or ErrorKind.InvalidMessage => 400,
            ErrorKind.UnknownAction => 404,
            ErrorKind.Refused => StatusOfRefusal(error),
            ErrorKind.Cancelled => ClientClosedRequest,
            _ => 500,
        };

    /// <summary>
    /// Whether clients take a member with this name for a part of the error, so nobody else may add it.
    /// </summary>
    public static bool IsReadByClients(WireError error, string member) =>
        member switch
        {
            "kind" => true,
            "reason" => error.Kind == ErrorKind.Refused,
            "code" or "details" => error.Kind == ErrorKind.Failure,
            "errors" => error.Kind == ErrorKind.InvalidContent,
            _ => false,
        };

    /// <summary>Reads the error that a Keyway server wrote. Gives null for any other body.</summary>
    /// <param name="json">The body, which need not be valid JSON.</param>
    /// <param name="detail">The body's explanation, if it has one. It is found in other servers' errors too.</param>
    public static WireError? Read(ReadOnlySpan<byte> json, out string? detail)
    {
        JsonElement root = Parse(json) ?? default;
        try
        {
            // Keyway writes "detail". Other servers may explain in "message", or give only a "title".
            detail = root.StringProperty("detail") ?? root.StringProperty("message") ?? root.StringProperty("title");
            return WireErrorJson.Read(root, detail ?? "");
        }
        catch (InvalidOperationException)
        {
            // JSON that parses can still hold a string that is not valid Unicode.
            detail = null;
            return null;
        }
    }

    /// <summary>Parses an error's body, skipping any byte order mark. Gives null if the body is not JSON.</summary>
    public static JsonElement? Parse(ReadOnlySpan<byte> json)
    {
        try
        {
            var options = new JsonDocumentOptions { MaxDepth = MaxErrorDepth };
            return JsonElement.Parse(json[JsonText.MarkLength(json)..], options);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static int StatusOfFailure(WireError error, ActionInfo? action)
    {
        if (action?.FindFailure(error.Code!) is not { } declared)
        {
            return FailureAttribute.DefaultStatus;
        }

        // A failure may be declared for a range such as 4XX. Then the error can name its own status within that range.
        if (error.Status is int ownStatus and <= HighestStatus && declared.Match(ownStatus) != StatusMatch.None)
        {
            return ownStatus;
        }

        return declared.Status;
    }

    private static int StatusOfRefusal(WireError error) =>
        error.Reason switch
        {
            RefusalReason.Unauthenticated => 401,
            RefusalReason.TooLarge => 413,
            RefusalReason.Busy => 503,
            _ => 403,
        };
}
