using Keyway.Http;

namespace Keyway.AspNetCore;

/// <summary>Says which member of a <see cref="ParsedBody"/> holds the body.</summary>
internal enum ParsedBodyKind
{
    Absent,
    Form,
    Bytes,
    StreamedFile,
}

/// <summary>
/// A request's body that is not JSON, after it has been parsed. Only the member that <see cref="Kind"/> names has a
/// value.
/// </summary>
internal readonly struct ParsedBody
{
    /// <summary>The request has no body, or its route takes none.</summary>
    public static ParsedBody Absent => new() { Kind = ParsedBodyKind.Absent };

    public ParsedBodyKind Kind { get; private init; }

    public PostedFile? File { get; private init; }

    public PostedForm? Form { get; private init; }

    /// <summary>A text or a file, as it came.</summary>
    public ReadOnlyMemory<byte> Bytes { get; private init; }

    public static ParsedBody OfFile(PostedFile file) => new() { Kind = ParsedBodyKind.StreamedFile, File = file };

    public static ParsedBody OfForm(PostedForm form) => new() { Kind = ParsedBodyKind.Form, Form = form };

    public static ParsedBody OfBytes(ReadOnlyMemory<byte> bytes) =>
        new() { Kind = ParsedBodyKind.Bytes, Bytes = bytes };
}
