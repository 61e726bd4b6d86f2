using System.Text.Json;

namespace Keyway.AspNetCore;

/// <summary>Says which member of a <see cref="ParsedBody"/> holds the body.</summary>
internal enum ParsedBodyKind
{
    Absent,
    Json,
    Form,
    Bytes,
}

/// <summary>
/// A request's body, after <see cref="ContentAssembler"/> has parsed it. Only the member that <see cref="Kind"/> names
/// has a value.
/// </summary>
internal readonly struct ParsedBody
{
    /// <summary>The request has no body, or its route takes none.</summary>
    public static ParsedBody Absent => new() { Kind = ParsedBodyKind.Absent };

    public ParsedBodyKind Kind { get; private init; }

    public JsonElement Json { get; private init; }

    public PostedForm? Form { get; private init; }

    /// <summary>A text or a file, as it came.</summary>
    public ReadOnlyMemory<byte> Bytes { get; private init; }

    public static ParsedBody OfJson(JsonElement json) => new() { Kind = ParsedBodyKind.Json, Json = json };

    public static ParsedBody OfForm(PostedForm form) => new() { Kind = ParsedBodyKind.Form, Form = form };

    public static ParsedBody OfBytes(ReadOnlyMemory<byte> bytes) =>
        new() { Kind = ParsedBodyKind.Bytes, Bytes = bytes };
}
