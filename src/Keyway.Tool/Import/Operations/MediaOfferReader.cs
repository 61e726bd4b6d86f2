using System.Text.Json.Nodes;
using Microsoft.OpenApi;

namespace Keyway.Tool.Import;

/// <summary>Lists the media types that a request or a response offers for its body.</summary>
internal sealed class MediaOfferReader(DocumentSet documents, OpenApiOutline outline)
{
    public MediaOffer[] OfRequest(IOpenApiRequestBody body) => Of(body.Content, outline.NodeOfBody(body));

    public MediaOffer[] OfResponse(Operation operation, DocumentResponse response)
    {
        if (operation.Verb == "HEAD" || response.Key.ForbidsBody)
        {
            return [];
        }

        if (outline.IsSwagger && response.Node["schema"] is null)
        {
            return response.Key.Text is "200" or "206" ? ProducedWithoutSchema(operation) : [];
        }

        return Of(response.Source.Content, response.Node);
    }

    /// <summary>
    /// Whether a body surely comes. In OpenAPI 2.0, <c>produces</c> also covers the errors, and a response with no
    /// schema often has no body. So such a response is sure to have one only if no error would come in these types.
    /// </summary>
    public static bool PromiseBody(MediaOffer[] offers) =>
        offers is [_, ..] && !Array.Exists(offers, offer => offer.Source is null && MayBeForErrors(offer));

    private static bool MayBeForErrors(MediaOffer offer) =>
        offer.IsJson
        || offer.MediaType is MediaOffer.AnyType or "text/plain"
        || offer.MediaType.EndsWith("xml", StringComparison.Ordinal);

    private MediaOffer[] Of(IDictionary<string, IOpenApiMediaType>? content, DocumentNode? owner)
    {
        List<MediaOffer> offers = [];
        foreach (var (statedType, source) in content?.AsEnumerable() ?? [])
        {
            DocumentNode? node = outline.IsSwagger ? null : owner?["content"]?[statedType];
            DocumentNode? followed = node is null ? null : documents.Follow(node);
            offers.Add(new MediaOffer(statedType, source, followed, outline.SchemaOf(source.Schema)));
        }

        return [.. offers];
    }

    private MediaOffer[] ProducedWithoutSchema(Operation operation)
    {
        if (operation.Node["produces"] is { Json: JsonArray } own)
        {
            return Listed(own);
        }

        // The document's own list says little about one operation, unless the whole API is about files.
        MediaOffer[] general = documents.Root["produces"] is { Json: JsonArray } list ? Listed(list) : [];
        return PromiseBody(general) ? general : [];
    }

    private static MediaOffer[] Listed(DocumentNode produces) =>
        [.. produces.Items.Select(item => item.Text).OfType<string>().Select(type => new MediaOffer(type))];
}
