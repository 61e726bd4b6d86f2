using System.Buffers;
using System.Net.Http.Headers;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace Keyway.Http;

/// <summary>Spreads a content over a request. A value that a URL or a header cannot carry faithfully is refused.</summary>
internal sealed class RequestWriter(RemoteAction remote, HttpBinding binding, HttpRoute[] rivals)
{
    private readonly HttpMethod _method = HttpMethod.Parse(binding.Route.Verb);

    public HttpRequestMessage Write(Uri baseAddress, ReadOnlyMemory<byte> content)
    {
        using JsonDocument? document = binding.Values.Length == 0 ? null : JsonDocument.Parse(content, new JsonDocumentOptions { MaxDepth = int.MaxValue });
        JsonElement root = document?.RootElement ?? default;
        var request = new HttpRequestMessage(_method, Address(baseAddress, root));
        request.Headers.Accept.ParseAdd(remote.Action.ItemType is null ? "application/json" : "text/event-stream");

        // Even an empty POST says that it is JSON, which no other site's page can make a browser say.
        if (binding.HasBody || binding.Route.VerbHasBody)
        {
            request.Content = new ByteArrayContent(document is null ? content.ToArray() : Body(root)) { Headers = { ContentType = new MediaTypeHeaderValue("application/json") } };
        }

        foreach (BoundValue value in binding.Values.Where(value => value.Place == Place.Header))
        {
            foreach (string text in Texts(value, root))
            {
                if (text.AsSpan().ContainsAnyExceptInRange(' ', '~') || text.AsSpan().Trim().Length != text.Length)
                {
                    throw Refuse(value, $"The header {value.Name} takes only printable ASCII, with no space at either end.");
                }

                // HttpClient keeps headers such as Content-Language with the body.
                if (!request.Headers.TryAddWithoutValidation(value.Name, text) && !(request.Content ??= new ByteArrayContent([])).Headers.TryAddWithoutValidation(value.Name, text))
                {
                    throw Refuse(value, $"{value.Name} is no name for a header.");
                }
            }
        }

        return request;
    }

    private Uri Address(Uri baseAddress, JsonElement root)
    {
        string[] path = [.. binding.Route.Segments.Select(segment => Segment(segment, root))];
        if (Array.Find(rivals, rival => rival.Captures(path, binding.Route)) is { } rival)
        {
            throw Refuse(binding.Values.First(value => value.Place == Place.Route), $"The value would lead to the route {rival.Template}, which is another action's.");
        }

        IEnumerable<string> query = binding.Values.Where(value => value.Place == Place.Query)
            .SelectMany(value => Texts(value, root).Select(text => $"{Uri.EscapeDataString(value.Name)}={Uri.EscapeDataString(text)}"))
            .Concat(baseAddress.Query is ['?', .. var own] ? [own] : []);
        string address = $"{baseAddress.GetLeftPart(UriPartial.Path).TrimEnd('/')}/{string.Join('/', path.Select(Uri.EscapeDataString))}?{string.Join('&', query)}";
        return new Uri(address.TrimEnd('?'));
    }

    private string Segment(RoutePart[] parts, JsonElement root) => string.Concat(parts.Select(part =>
    {
        if (!part.IsParameter)
        {
            return part.Text;
        }

        // Clients, proxies and servers all resolve dots, however they are escaped.
        BoundValue value = binding.Values.First(candidate => candidate.Place == Place.Route && candidate.Name == part.Text);
        return Texts(value, root).SingleOrDefault() is { } text and not ("" or "." or "..") && !text.Contains('\0', StringComparison.Ordinal)
            && !Array.Exists(parts, other => !other.IsParameter && text.Contains(other.Text, StringComparison.OrdinalIgnoreCase))
            ? text
            : throw Refuse(value, $"The value of {{{part.Text}}} would change the route. It cannot be null, empty, \".\" or \"..\", or hold the text that stands beside it.");
    }));

    private byte[] Body(JsonElement root)
    {
        if (!binding.RestIsBody)
        {
            return binding.OwnBody is { } body && Find(body, root) is { } json ? JsonMarshal.GetRawUtf8Value(json).ToArray() : [];
        }

        var rest = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(rest))
        {
            writer.WriteStartObject();
            foreach (JsonProperty property in root.EnumerateObject().Where(property => !binding.IsBound(property.Name)))
            {
                property.WriteTo(writer);
            }

            writer.WriteEndObject();
        }

        return rest.WrittenSpan.ToArray();
    }

    private IEnumerable<string> Texts(BoundValue value, JsonElement root) => Find(value, root) switch
    {
        null when value.Property?.AssociatedParameter?.DefaultValue is { } standard && root.ValueKind == JsonValueKind.Object && root.TryGetProperty(value.Field, out _) =>
            throw Refuse(value, $"{value.Name} travels as text, where null is left out, so the handler would get the default, {standard}."),
        null => [],
        { ValueKind: JsonValueKind.Array } list => list.EnumerateArray().Select(item => Text(value, item)),
        { } single => [Text(value, single)],
    };

    private string Text(BoundValue value, JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.String => json.GetString()!,
        JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => json.GetRawText(),
        _ => throw Refuse(value, $"{value.Name} travels as text, so it cannot hold {JsonText.Describe(json.ValueKind)}."),
    };

    private static JsonElement? Find(BoundValue value, JsonElement root) =>
        (value.Property is null ? root : root.ValueKind == JsonValueKind.Object && root.TryGetProperty(value.Property.Name, out JsonElement own) ? own : default)
            is { ValueKind: not (JsonValueKind.Undefined or JsonValueKind.Null) } json ? json : null;

    private InvalidContentException Refuse(BoundValue value, string reason) => new(remote.Action, [new(value.Field, [reason])]);
}
