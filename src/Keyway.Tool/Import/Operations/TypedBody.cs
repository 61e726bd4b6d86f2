using Microsoft.OpenApi;

namespace Keyway.Tool.Import;

/// <summary>The body of a request or a response, in the one media type that the import has chosen for it.</summary>
/// <param name="Use">The body's C# type.</param>
/// <param name="MediaType">The media type, or null for plain JSON, which Keyway assumes.</param>
internal sealed record TypedBody(TypeUse Use, string? MediaType)
{
    /// <summary>For a form, how the document says that its fields are encoded, by their names.</summary>
    public IDictionary<string, OpenApiEncoding>? Encodings { get; init; }
}
