using System.Text.Json;
using Keyway.Shared;

namespace Keyway.Http;

/// <summary>Spreads a content over a request. A value that a URL or a header cannot carry faithfully is refused.</summary>
internal sealed class RequestWriter(ActionInfo action, HttpBinding binding, HttpRoute[] rivals)
{
    private readonly HttpMethod _method = HttpMethod.Parse(binding.Route.Verb);
    private readonly BodyWriter _body = new(action, binding, binding.Body ?? BodyFormat.Json);

    // A server that negotiates must be free to send its errors as JSON, whatever the result is.
    private readonly string _accept = action.ItemType is not null
        ? "text/event-stream"
        : string.Join(
            ", ",
            binding
                .Successes.Select(success => success.Body?.MediaType)
                .OfType<string>()
                .DefaultIfEmpty(BodyFormat.Json.MediaType)
                .Concat(
                    action.Failures.Any(failure => failure.Response is not null)
                        ? [BodyFormat.Json.MediaType + ";q=0.2", Problem.MediaType + ";q=0.2"]
                        : []
                )
                .DistinctBy(BodyFormat.Bare)
        );

    public HttpRequestMessage Write(Uri baseAddress, ReadOnlyMemory<byte> content)
    {
        using JsonDocument? document = binding.IsAllJson
            ? null
            : JsonDocument.Parse(content, new JsonDocumentOptions { MaxDepth = int.MaxValue });
        JsonElement root = document?.RootElement ?? default;
        var request = new HttpRequestMessage(_method, Address(baseAddress, root))
        {
            Content = binding.IsAllJson
                ? content.IsEmpty || content.Span.SequenceEqual("null"u8)
                    ? null
                    : _body.Json(content.ToArray())
                : binding.Body is not null && Find(binding.OwnBody?.Property?.Name, root) is { } body
                    ? _body.Write(body)
                    : null,
        };
        request.Headers.TryAddWithoutValidation("Accept", _accept);
        if (
            OperatingSystem.IsBrowser()
            && request.Content?.Headers.ContentType?.MediaType != BodyFormat.Json.MediaType
            && _method == HttpMethod.Post
        )
        {
            request.Headers.Add(Problem.PreflightHeader, "Keyway");
        }

        AddHeaders(request, root);
        return request;
    }

    private void AddHeaders(HttpRequestMessage request, JsonElement root)
    {
        foreach (var (value, json) in Present(Place.Header, root))
        {
            string text = Speller(value, static text => text).AsText(json);
            if (text.AsSpan().ContainsAnyExceptInRange(' ', '~') || text.AsSpan().Trim().Length != text.Length)
            {
                throw Refuse(
                    value,
                    $"The header {value.Name} takes only printable ASCII, with no space at either end."
                );
            }

            // HttpClient keeps headers such as Content-Language with the body.
            if (
                !request.Headers.TryAddWithoutValidation(value.Name, text)
                && !(request.Content ??= new ByteArrayContent([])).Headers.TryAddWithoutValidation(value.Name, text)
            )
            {
                throw Refuse(value, $"{value.Name} is no name for a header.");
            }
        }

        if (string.Join("; ", Pairs(Place.Cookie, root)) is { Length: > 0 } cookies)
        {
            request.Headers.TryAddWithoutValidation("Cookie", cookies);
        }
    }

    private Uri Address(Uri baseAddress, JsonElement root)
    {
        string[] path =
        [
            .. binding.Route.Segments.Select(segment =>
                string.Concat(
                    segment.Select(part =>
                        part.IsParameter ? Parameter(part.Text, segment, root) : EscapeFixed(part.Text)
                    )
                )
            ),
        ];
        if (
            rivals.Length > 0
            && Array.ConvertAll(path, Uri.UnescapeDataString) is var plain
            && Array.Find(rivals, rival => rival.Captures(plain, binding.Route)) is { } rival
        )
        {
            throw Refuse(
                binding.Values.First(value => value.Place == Place.Route),
                $"The value would lead to the route {rival.Template}, which is another action's."
            );
        }

        IEnumerable<string> query = Pairs(Place.Query, root)
            .Concat(baseAddress.Query is ['?', .. var own] ? [own] : []);
        string address =
            $"{baseAddress.GetLeftPart(UriPartial.Path).TrimEnd('/')}/{string.Join('/', path)}{(binding.Route.EndsWithSlash ? "/" : "")}?{string.Join('&', query)}";
        return new Uri(address.TrimEnd('?'));
    }

    // Other servers match routes such as /books/{id}:publish on the text as it is.
    private static string EscapeFixed(string text) =>
        text.All(char.IsAsciiLetterOrDigit)
            ? text
            : string.Concat(
                text.EnumerateRunes()
                    .Select(rune =>
                        rune.ToString() is var c && ":@$,;=()'!*+&".Contains(c, StringComparison.Ordinal)
                            ? c
                            : Uri.EscapeDataString(c)
                    )
            );

    // Clients, proxies and servers all resolve dots, however they are escaped.
    private string Parameter(string name, RoutePart[] segment, JsonElement root)
    {
        BoundValue value = binding.Values.First(candidate => candidate.Place == Place.Route && candidate.Name == name);
        string escaped = Find(value.Property?.Name, root) is { } json
            ? Speller(value, Uri.EscapeDataString).AsText(json)
            : "";
        return
            Uri.UnescapeDataString(escaped) is not ("" or "." or "..") and var text
            && !text.Contains('\0', StringComparison.Ordinal)
            && !RepeatsWhatLeads(text, segment, Array.IndexOf(segment, new RoutePart(name, IsParameter: true)))
            ? escaped
            : throw Refuse(
                value,
                $"The value of {{{name}}} would change the route. It cannot be null, empty, \".\" or \"..\", or hold the text that stands before it."
            );
    }

    // Servers cut a segment at the last place where its fixed text stands. After a mere prefix that can only mislead if another route is near.
    private bool RepeatsWhatLeads(string text, RoutePart[] segment, int index) =>
        index > 0
        && (index > 1 || Array.Exists(rivals, rival => rival.MayTakeFrom(binding.Route)))
        && (segment[index - 1].Text + text).LastIndexOf(segment[index - 1].Text, StringComparison.OrdinalIgnoreCase)
            > 0;

    private IEnumerable<string> Pairs(Place place, JsonElement root) =>
        Present(place, root)
            .SelectMany(found => Speller(found.Value, Uri.EscapeDataString).AsPairs(found.Json))
            .Select(pair => $"{pair.Name}={pair.Text}");

    private IEnumerable<(BoundValue Value, JsonElement Json)> Present(Place place, JsonElement root)
    {
        foreach (BoundValue value in binding.Values.Where(value => value.Place == place))
        {
            if (Find(value.Property?.Name, root) is { } json)
            {
                yield return (value, json);
            }
            else if (
                value.Property?.AssociatedParameter?.DefaultValue is { } standard
                && root.ValueKind == JsonValueKind.Object
                && root.TryGetProperty(value.Field, out _)
            )
            {
                throw Refuse(
                    value,
                    $"{value.Name} travels as text, where null is left out, so the handler would get the default, {standard}."
                );
            }
        }
    }

    private static JsonElement? Find(string? field, JsonElement root) =>
        (
            field is null ? root
            : root.ValueKind == JsonValueKind.Object && root.TryGetProperty(field, out JsonElement own) ? own
            : default
        )
            is { ValueKind: not (JsonValueKind.Undefined or JsonValueKind.Null) } json
            ? json
            : null;

    private ValueSpeller Speller(BoundValue value, Func<string, string> escape) =>
        new(value, escape, reason => Refuse(value, reason));

    private InvalidContentException Refuse(BoundValue value, string reason) =>
        new(action, [new(value.Field, [reason])]);
}
