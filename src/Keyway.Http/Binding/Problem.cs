using System.Text.Json;

namespace Keyway.Http;

/// <summary>Errors as problem details (RFC 9457), and the names that streams use for their events.</summary>
internal static class Problem
{
    public const string MediaType = "application/problem+json";
    public const string ErrorEvent = "error";

    /// <summary>Without it, a connection that was cut could not be told from a stream that had ended.</summary>
    public const string EndEvent = "end";

    /// <summary>A browser sends it to another site only if CORS allows that, so it shows that a form is no forgery.</summary>
    public const string PreflightHeader = "X-Requested-With";

    public static int StatusOf(WireError error, ActionInfo? action) =>
        error.Kind switch
        {
            ErrorKind.Failure when action?.FindFailure(error.Code!) is { } declared => error.Status is { } own
            && own < 600
            && declared.Match(own) != StatusMatch.None
                ? own
                : declared.Status,
            ErrorKind.Failure => FailureAttribute.DefaultStatus,
            ErrorKind.InvalidContent or ErrorKind.InvalidMessage => 400,
            ErrorKind.UnknownAction => 404,
            ErrorKind.Refused => error.Reason switch
            {
                RefusalReason.Unauthenticated => 401,
                RefusalReason.TooLarge => 413,
                RefusalReason.Busy => 503,
                _ => 403,
            },
            ErrorKind.Cancelled => 499,
            _ => 500,
        };

    /// <summary>With no "type", the title is the status's own phrase.</summary>
    public static void Write(PooledBuffer output, WireError error, int status, string title)
    {
        using var writer = new Utf8JsonWriter(output);
        writer.WriteStartObject();
        writer.WriteString("title", title);
        writer.WriteNumber("status", status);
        writer.WriteString("detail", error.Message);
        error.WriteFields(writer);
        writer.WriteEndObject();
    }

    /// <summary>The error, or null if the JSON is not one of ours. <paramref name="detail"/> is what any error says of itself.</summary>
    public static WireError? Read(ReadOnlySpan<byte> json, out string? detail)
    {
        JsonElement root = Parse(json) ?? default;
        try
        {
            detail = root.StringProperty("detail") ?? root.StringProperty("message") ?? root.StringProperty("title");
            return WireErrorJson.Read(root, detail ?? "");
        }
        catch (InvalidOperationException)
        {
            detail = null;
            return null;
        }
    }

    public static JsonElement? Parse(ReadOnlySpan<byte> json)
    {
        try
        {
            return JsonElement.Parse(json[JsonText.MarkLength(json)..], new JsonDocumentOptions { MaxDepth = 1000 });
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
