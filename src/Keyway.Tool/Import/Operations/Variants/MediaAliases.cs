using System.Text.Json.Nodes;
using Keyway.Http;

namespace Keyway.Tool.Import;

/// <summary>Tells a body's real alternatives from mere other labels for its JSON.</summary>
internal static class MediaAliases
{
    /// <summary>
    /// The offers that the main action does not cover. ASP.NET Core and others list the same JSON under
    /// <c>text/plain</c>, <c>text/json</c> and ranges too. Those give nothing new.
    /// </summary>
    /// <param name="offers">All media types of the body.</param>
    /// <param name="main">The main action's media type, if that action has the body at all.</param>
    /// <param name="types">Reads the schemas.</param>
    public static IEnumerable<MediaOffer> Further(MediaOffer[] offers, MediaOffer? main, TypeReader types) =>
        offers
            .DistinctBy(offer => offer.MediaType)
            .Where(offer => main is null || (offer.MediaType != main.MediaType && !IsAlias(offer, main, types)));

    /// <summary>The media type that an action names, where null stands for plain JSON.</summary>
    public static string OrJson(string? mediaType) => mediaType ?? BodyFormat.Json.MediaType;

    private static bool IsAlias(MediaOffer offer, MediaOffer main, TypeReader types)
    {
        if (!main.IsJson || offer.Schema is null || !JsonNode.DeepEquals(offer.Schema.Json, main.Schema?.Json))
        {
            return false;
        }

        if (offer.MediaType == "text/plain")
        {
            // A string as plain text has no quotes, so it does differ from its JSON.
            return types.Unfolder.Unfold(offer.Schema).Kinds() is not [JsonKind.String];
        }

        return offer.MediaType == "text/json" || offer.IsRange;
    }
}
