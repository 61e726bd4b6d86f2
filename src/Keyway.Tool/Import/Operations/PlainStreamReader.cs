using System.Text.Json.Nodes;
using Keyway.Http;
using Keyway.Tool.OpenApi;

namespace Keyway.Tool.Import;

/// <summary>
/// Gives the type of the items in server-sent events or JSON Lines. OpenAPI 3.2 describes an item with
/// <c>itemSchema</c>. Older documents use <c>schema</c>, for one item or for the list of them all.
/// </summary>
internal sealed class PlainStreamReader(TypeReader types, ImportReport report)
{
    private static readonly string[] EventFields = ["data", "event", "id", "retry"];

    /// <param name="offer">A media type that is a sequence.</param>
    /// <param name="response">Where a warning points if the media type has no schema.</param>
    /// <param name="hint">Names the item's type, unless the document does.</param>
    public PlainStream Read(MediaOffer offer, DocumentNode response, NameHint hint)
    {
        string? end = DeclaredEnd(offer);
        UnfoldedSchema? item = SchemaOfItem(offer);
        if (offer.IsJsonLines)
        {
            TypeUse line = item is null
                ? types.FallBack(response, "its lines have no schema")
                : types.Read(item, TransferMode.Response, hint);
            return new PlainStream(line, offer.MediaType, end);
        }

        if (item is null)
        {
            return new PlainStream(WithEventFields(new TypeUse(BuiltinType.String)), offer.MediaType, end);
        }

        EventSchema[] events = EventsOf(item);
        if (offer.ItemSchema is null && !Array.TrueForAll(events, each => each.LooksLikeEvent))
        {
            // The schema describes only what stands after "data:".
            return new PlainStream(types.Read(item, TransferMode.Response, hint), offer.MediaType, end);
        }

        return ReadEvents(events, item.Outermost, end, hint);
    }

    private static string? DeclaredEnd(MediaOffer offer)
    {
        string? end = offer.Node?[OpenApiStreamWriter.EndExtension]?.Text;
        return end is not null && HeaderRules.IsPlainText(end) ? end : null;
    }

    private UnfoldedSchema? SchemaOfItem(MediaOffer offer)
    {
        if (offer.ItemSchema is { } item)
        {
            return types.Unfolder.Unfold(item);
        }

        UnfoldedSchema? body = offer.Schema is null ? null : types.Unfolder.Unfold(offer.Schema);
        if (body?.Kinds() is [JsonKind.Array])
        {
            return body.Keyword("items") is { Json: JsonObject } items ? types.Unfolder.Unfold(items) : null;
        }

        // A string or a file stands for the whole body, and says nothing of an item.
        return body is null || body.Facets is [] || body.Kinds() is [JsonKind.String or JsonKind.File] ? null : body;
    }

    /// <summary>The kinds of event that a schema allows: one for each entry of its choice, or else itself.</summary>
    private EventSchema[] EventsOf(UnfoldedSchema item)
    {
        EventSchema[] entries = item
            .Facets.Where(facet => facet.IsChoice)
            .SelectMany(choice => choice.Node.Items)
            .Select(entry => new EventSchema([.. item.Properties, .. types.Unfolder.Unfold(entry).Properties]))
            .ToArray();
        return entries is [] ? [new EventSchema([.. item.Properties])] : entries;
    }

    private PlainStream ReadEvents(EventSchema[] events, DocumentNode place, string? end, NameHint hint)
    {
        string endText = end ?? StreamFormat.CommonEnd;
        EventSchema[] items = Array.FindAll(events, each => DataOf(each)?.SoleValue() != endText);
        bool declaresEnd = items.Length < events.Length;

        TypeUse data = ReadData([.. items.Select(DataOf)], place, hint);
        bool hasMoreThanData = Array.Exists(items, each => each.Has("event") || each.Has("id"));
        TypeUse item = hasMoreThanData ? WithEventFields(data) : data;
        return new PlainStream(item, StreamEvents.MediaType, declaresEnd ? endText : end);
    }

    private UnfoldedSchema? DataOf(EventSchema schema)
    {
        DocumentNode[] data = Array.FindAll(schema.Fields, field => field.Key == "data");
        return data is [] ? null : types.Unfolder.UnfoldAll(data);
    }

    /// <summary>The one type for the data of all kinds of event.</summary>
    private TypeUse ReadData(UnfoldedSchema?[] kinds, DocumentNode place, NameHint hint)
    {
        bool[] holdJson = Array.ConvertAll(kinds, data => data is not null && HoldsJson(data));
        if (!holdJson.Contains(true))
        {
            return new TypeUse(BuiltinType.String);
        }

        if (holdJson.Contains(false))
        {
            report.Warn(place, "Each event's data is a string, because some events hold JSON and others hold text.");
            return new TypeUse(BuiltinType.String);
        }

        DocumentNode?[] schemas = Array.ConvertAll(kinds, data => SchemaOfJson(data!));
        if (schemas[0] is not { } first)
        {
            return types.FallBack(place, "its events' data has no schema");
        }

        bool allAgree = Array.TrueForAll(schemas, schema => JsonNode.DeepEquals(schema?.Json, first.Json));
        return allAgree
            ? types.Read(first, TransferMode.Response, hint)
            : types.FallBack(place, "its kinds of event hold data of different types");
    }

    private static bool HoldsJson(UnfoldedSchema data) =>
        SchemaOfJson(data) is not null || BodyFormat.IsJson(data.Annotation("contentMediaType")?.Text);

    /// <summary>Data is a string with a <c>contentSchema</c>. Many documents give that schema in its place.</summary>
    private static DocumentNode? SchemaOfJson(UnfoldedSchema data)
    {
        if (data.Annotation("contentSchema") is { } content)
        {
            return content;
        }

        bool isText = data.Kinds() is [JsonKind.String] || data is { Facets: [], SaysObject: false };
        return isText ? null : data.Outermost;
    }

    private static TypeUse WithEventFields(TypeUse data) => new(new ServerSentEventType(data));

    /// <summary>The schemas of the properties that one kind of event has.</summary>
    private sealed record EventSchema(DocumentNode[] Fields)
    {
        /// <summary>An object with only <c>id</c> and <c>data</c> is more likely to be the data itself.</summary>
        public bool LooksLikeEvent
        {
            get
            {
                bool hasOnlyEventFields =
                    Has("data") && Array.TrueForAll(Fields, each => EventFields.Contains(each.Key));
                return hasOnlyEventFields && (Has("event") || Has("retry") || !Has("id"));
            }
        }

        public bool Has(string name) => Array.Exists(Fields, each => each.Key == name);
    }
}
