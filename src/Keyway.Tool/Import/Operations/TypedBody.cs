using Microsoft.OpenApi;

namespace Keyway.Tool.Import;

/// <summary>The body of a request or a response, in one of its media types.</summary>
/// <param name="Use">The body's C# type.</param>
/// <param name="MediaType">The media type, or null for plain JSON, which Keyway assumes.</param>
internal sealed record TypedBody(TypeUse Use, string? MediaType)
{
    /// <summary>For a form, how the document says that its fields are encoded, by their names.</summary>
    public IDictionary<string, OpenApiEncoding>? Encodings { get; init; }

    /// <summary>The same body. If it is a file, it is read while it travels.</summary>
    public TypedBody WithStreamedFile() =>
        Use.Type == BuiltinType.FileData ? this with { Use = new TypeUse(BuiltinType.StreamedFile) } : this;
}
