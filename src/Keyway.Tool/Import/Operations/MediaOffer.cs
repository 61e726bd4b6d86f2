using Keyway.Http;
using Microsoft.OpenApi;

namespace Keyway.Tool.Import;

/// <summary>One of the media types in which a request's or a response's body can travel.</summary>
/// <param name="StatedType">The media type as the document spells it.</param>
/// <param name="Source">What Microsoft.OpenApi has read of it. It is null if only <c>produces</c> names it.</param>
/// <param name="Node">The Media Type object in the document. OpenAPI 2.0 has none.</param>
/// <param name="Schema">The JSON Schema of the body, if the document has one.</param>
internal sealed record MediaOffer(
    string StatedType,
    IOpenApiMediaType? Source = null,
    DocumentNode? Node = null,
    DocumentNode? Schema = null
)
{
    public const string AnyType = "*/*";

    /// <summary>The media type without parameters such as <c>charset</c>, or */* if it is not valid.</summary>
    public string MediaType { get; } = BareOrAny(StatedType);

    /// <summary>The schema of one event or line. A document older than OpenAPI 3.2 has it as an extension.</summary>
    public DocumentNode? ItemSchema => Node?["itemSchema"] ?? Node?["x-oai-itemSchema"];

    public bool IsRange => MediaType.Contains('*', StringComparison.Ordinal);

    public bool IsJson => BodyFormat.IsJson(MediaType);

    public bool IsEventStream => MediaType == StreamEvents.MediaType;

    /// <summary>Some servers label their lines as ordinary JSON. Only the item's schema then gives them away.</summary>
    public bool IsJsonLines =>
        StreamFormat.IsJsonLines(MediaType) || (IsJson && !IsRange && ItemSchema is not null && Schema is null);

    /// <summary>Whether the body is a series of items that Keyway's client can read one by one.</summary>
    public bool IsSequence => IsEventStream || IsJsonLines;

    /// <summary>The media type as a part of a name: <c>application/merge-patch+json</c> gives MergePatch.</summary>
    public string Word =>
        MediaType switch
        {
            BodyFormat.MultipartType => "Multipart",
            BodyFormat.FormType => "Form",
            BodyFormat.BytesType or AnyType => "File",
            "text/plain" => "Text",
            _ => CSharpNames.Pascal(TellingPart()),
        };

    private static string BareOrAny(string statedType)
    {
        string bare = BodyFormat.BareMediaType(statedType);
        return System.Net.Http.Headers.MediaTypeHeaderValue.TryParse(bare, out _) ? bare : AnyType;
    }

    private string TellingPart()
    {
        string[] typeAndSubtype = MediaType.Split('/');
        string subtype = typeAndSubtype[1].Split('+')[0];
        if (subtype == "*")
        {
            return typeAndSubtype[0];
        }

        string? prefix = Array.Find(["vnd.", "x-"], prefix => subtype.StartsWith(prefix, StringComparison.Ordinal));
        return subtype[(prefix?.Length ?? 0)..];
    }
}
