using System.Net.Http.Headers;
using System.Text;

namespace Keyway.Http;

/// <summary>How an action's stream travels over HTTP. The server, the client and the exports share it.</summary>
internal sealed class StreamFormat
{
    /// <summary>The data with which many APIs end their events, often with no word of it in their documents.</summary>
    public const string CommonEnd = "[DONE]";

    // JSON Lines has no registered media type. These are the endings of those in use, such as application/x-ndjson.
    private static readonly string[] JsonLinesEndings = ["jsonl", "ndjson", "jsonlines", "json-lines"];

    private readonly byte[]? _endBytes;

    private StreamFormat(ActionInfo action, Type itemType, HttpAttribute? declared)
    {
        Kind = KindOf(action, declared?.StreamsAs);
        MediaType = declared?.StreamsAs ?? StreamEvents.MediaType;
        End = declared?.StreamEnd;
        SseItem = Kind == StreamKind.JsonLines ? null : SseItemType.Of(itemType);
        HasTextData = Kind == StreamKind.PlainEvents && (SseItem?.DataType ?? itemType) == typeof(string);

        // The common end is no JSON, so it cannot be mistaken for an item that is.
        bool mayHaveCommonEnd = Kind == StreamKind.PlainEvents && !HasTextData;
        string? knownEnd = End ?? (mayHaveCommonEnd ? CommonEnd : null);
        _endBytes = knownEnd is null ? null : Encoding.UTF8.GetBytes(knownEnd);
    }

    public StreamKind Kind { get; }

    /// <summary>The media type as the action declares it.</summary>
    public string MediaType { get; }

    /// <summary>The data or the line that follows the last item, such as <c>[DONE]</c>, or null.</summary>
    public string? End { get; }

    /// <summary>Set if the items are <c>SseItem</c>s and travel as events, which can carry their ids.</summary>
    public SseItemType? SseItem { get; }

    /// <summary>Whether an event's data is a string as it stands, and not JSON.</summary>
    public bool HasTextData { get; }

    /// <summary>Whether the body's end is the stream's end, because nothing in the body marks it.</summary>
    public bool EndsWithBody => Kind != StreamKind.Keyway && End is null;

    /// <summary>Gives null if the action is no stream.</summary>
    /// <exception cref="InvalidOperationException">The action's declarations cannot work.</exception>
    public static StreamFormat? Of(ActionInfo action)
    {
        HttpAttribute? declared = action.Attributes.OfType<HttpAttribute>().FirstOrDefault();
        if (declared is not null && FindFault(declared, action.ItemType) is { } fault)
        {
            throw new InvalidOperationException($"{action} {fault}");
        }

        return action.ItemType is { } itemType ? new StreamFormat(action, itemType, declared) : null;
    }

    public bool IsEnd(ReadOnlySpan<byte> data) => _endBytes is not null && data.SequenceEqual(_endBytes);

    /// <summary>Whether a response of this media type holds the stream.</summary>
    public bool Accepts(string? mediaType)
    {
        string bare = BodyFormat.BareMediaType(mediaType);
        return bare == BodyFormat.BareMediaType(MediaType) || (Kind == StreamKind.JsonLines && IsJsonLines(bare));
    }

    private static string? FindFault(HttpAttribute declared, Type? itemType)
    {
        if (itemType is null)
        {
            bool declaresStream = declared.StreamsAs is not null || declared.StreamEnd is not null;
            return declaresStream ? "sets StreamsAs or StreamEnd, but returns no IAsyncEnumerable<T>." : null;
        }

        if (declared.StreamsAs is null)
        {
            return FindFaultOfOwnFormat(declared, itemType);
        }

        if (declared.Produces is not null)
        {
            return "sets both StreamsAs and Produces. Remove Produces.";
        }

        if (declared.StreamEnd is { } end && !HeaderRules.IsPlainText(end))
        {
            return "needs a StreamEnd of printable ASCII, not empty, and with no space at either end.";
        }

        return null;
    }

    private static string? FindFaultOfOwnFormat(HttpAttribute declared, Type itemType)
    {
        if (declared.StreamEnd is not null)
        {
            return "sets StreamEnd, which needs StreamsAs too.";
        }

        // A stream of strings or files may have any Produces, which describes one item.
        bool takesAnyMediaType = itemType == typeof(string) || itemType == typeof(FileData);
        if (declared.Produces is { } produces && !takesAnyMediaType && !BodyFormat.IsJson(produces))
        {
            return $"is a stream that declares {produces} with Produces. Declare a stream's format with StreamsAs.";
        }

        return null;
    }

    private static StreamKind KindOf(ActionInfo action, string? mediaType)
    {
        if (mediaType is null)
        {
            return StreamKind.Keyway;
        }

        string bare = MediaTypeHeaderValue.TryParse(mediaType, out _) ? BodyFormat.BareMediaType(mediaType) : "";
        if (bare == StreamEvents.MediaType)
        {
            return StreamKind.PlainEvents;
        }

        // Some servers label their lines as ordinary JSON.
        if (IsJsonLines(bare) || BodyFormat.IsJson(bare))
        {
            return StreamKind.JsonLines;
        }

        throw new InvalidOperationException(
            $"{action} cannot stream as {mediaType}. Use text/event-stream, or application/jsonl for JSON Lines."
        );
    }

    public static bool IsJsonLines(string bareMediaType) =>
        Array.Exists(JsonLinesEndings, ending => bareMediaType.EndsWith(ending, StringComparison.Ordinal));
}
