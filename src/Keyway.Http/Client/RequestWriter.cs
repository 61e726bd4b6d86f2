using System.Text.Json;

namespace Keyway.Http;

/// <summary>
/// Turns the JSON of an action's content into an HTTP request, with each part in the place that the binding gives it.
/// A <see cref="UrlWriter"/> makes the URL, a <see cref="BodyWriter"/> makes the body, and this class adds the headers.
/// A value that the request cannot carry faithfully is refused with an <see cref="InvalidContentException"/>.
/// </summary>
internal sealed class RequestWriter
{
    private readonly ActionInfo _action;
    private readonly HttpBinding _binding;
    private readonly HttpMethod _method;
    private readonly string _accept;
    private readonly ValuePicker _picker;
    private readonly UrlWriter _urlWriter;
    private readonly BodyWriter _bodyWriter;
    private readonly bool _hasHeadersOrCookies;

    public RequestWriter(ActionInfo action, HttpBinding binding, RivalRoutes rivals)
    {
        _action = action;
        _binding = binding;
        _method = HttpMethod.Parse(binding.Route.Verb);
        _accept = AcceptHeaderOf(action, binding);
        _picker = new ValuePicker(action, binding);
        _urlWriter = new UrlWriter(binding, _picker, rivals);
        _bodyWriter = new BodyWriter(action, binding);
        _hasHeadersOrCookies = binding.Values.Any(value => value.Place is Place.Header or Place.Cookie);
    }

    /// <param name="baseAddress">Where the schema is mapped.</param>
    /// <param name="contentJson">The content.</param>
    /// <param name="files">The streamed files that the content refers to, if the action has any.</param>
    public HttpRequestMessage Write(Uri baseAddress, ReadOnlyMemory<byte> contentJson, AttachedFiles? files = null)
    {
        HttpRequestMessage request = WriteParts(baseAddress, contentJson, files);
        if (files is { HasUntaken: true })
        {
            throw new UnusableTypeException(_action.ContentType!, StreamedFileJson.WhereStreamsTravel);
        }

        // The server can then refuse the call before the files are sent.
        if (files is { ToSend.Count: > 0 })
        {
            request.Headers.ExpectContinue = true;
        }

        return request;
    }

    private HttpRequestMessage WriteParts(Uri baseAddress, ReadOnlyMemory<byte> contentJson, AttachedFiles? files)
    {
        // Most contents are the body as they stand. Those have no values to pick out, and so are not parsed.
        if (_binding.ContentIsJsonBody)
        {
            Uri fixedUrl = _urlWriter.Write(baseAddress, content: default);
            return CreateRequest(fixedUrl, _bodyWriter.WriteUnchanged(contentJson));
        }

        // Our own serializer has just written this JSON, so its depth needs no second check.
        using var document = JsonDocument.Parse(contentJson, new JsonDocumentOptions { MaxDepth = int.MaxValue });
        JsonElement content = document.RootElement;
        Uri url = _urlWriter.Write(baseAddress, content);
        HttpRequestMessage request = CreateRequest(url, _bodyWriter.Write(content, files));
        if (_hasHeadersOrCookies)
        {
            AddHeaderValues(request, content);
            AddCookies(request, content);
        }

        return request;
    }

    /// <summary>Adds the headers that the sender gave with <c>WithHeader</c> or <c>UseHeader</c>.</summary>
    public void AddSendersHeaders(HttpRequestMessage request, IReadOnlyDictionary<string, string> headers)
    {
        if (headers.Count == 0)
        {
            return;
        }

        foreach (var (name, value) in headers)
        {
            // The request may already have a header of this name, or the action may read part of its content from that
            // header. The server would then mistake the added value for the request's own, or join the two values.
            if (request.Headers.NonValidated.Contains(name) || IsPartOfContent(name))
            {
                throw new InvalidOperationException(
                    $"The header {name} cannot be added to {_action}, because the action's request has that header itself."
                );
            }

            request.Headers.TryAddWithoutValidation(name, value);
        }
    }

    private bool IsPartOfContent(string header) =>
        _binding.Values.Any(value =>
            value.Place == Place.Header && value.Name.Equals(header, StringComparison.OrdinalIgnoreCase)
        );

    private static string AcceptHeaderOf(ActionInfo action, HttpBinding binding)
    {
        if (binding.Successes[0].Stream is { } stream)
        {
            return stream.MediaType;
        }

        List<string> mediaTypes = [.. binding.Successes.Select(success => success.Body?.MediaType).OfType<string>()];
        if (mediaTypes.Count == 0)
        {
            mediaTypes.Add(BodyFormat.Json.MediaType);
        }

        // A server that obeys the Accept header must be free to send its errors as JSON, whatever the result's type is.
        // The low weight (q=0.2, where the default is 1) keeps the result's own types preferred.
        bool declaresErrorResponses = action.Failures.Any(failure => failure.Response is not null);
        if (declaresErrorResponses)
        {
            mediaTypes.Add(BodyFormat.Json.MediaType + ";q=0.2");
            mediaTypes.Add(ProblemJson.MediaType + ";q=0.2");
        }

        return string.Join(", ", mediaTypes.DistinctBy(BodyFormat.BareMediaType));
    }

    private HttpRequestMessage CreateRequest(Uri url, HttpContent? body)
    {
        var request = new HttpRequestMessage(_method, url) { Content = body };
        request.Headers.TryAddWithoutValidation("Accept", _accept);
        if (OperatingSystem.IsBrowser() && CouldBeForged(body))
        {
            request.Headers.Add(PreflightHeader.Name, PreflightHeader.Value);
        }

        return request;
    }

    /// <summary>
    /// Whether another site's page could have sent this request. A page can post any body except JSON without the
    /// server's permission (CORS), so the server wants the <see cref="PreflightHeader"/> on such a request.
    /// </summary>
    private bool CouldBeForged(HttpContent? body) =>
        _method == HttpMethod.Post && body?.Headers.ContentType?.MediaType != BodyFormat.Json.MediaType;

    private void AddHeaderValues(HttpRequestMessage request, JsonElement content)
    {
        foreach ((BoundValue value, JsonElement json) in _picker.ValuesIn(Place.Header, content))
        {
            string text = _picker.SpellerOf(value, ValueSpeller.NoEscape).AsText(json);
            if (!ResponseHeaders.CanHold(text))
            {
                string reason = $"The header {value.Name} takes only printable ASCII, with no space at either end.";
                throw _picker.Refuse(value, reason);
            }

            if (!TryAddHeader(request, value.Name, text))
            {
                throw _picker.Refuse(value, $"{value.Name} is no name for a header.");
            }
        }
    }

    private static bool TryAddHeader(HttpRequestMessage request, string name, string text)
    {
        if (request.Headers.TryAddWithoutValidation(name, text))
        {
            return true;
        }

        // HttpClient accepts headers such as Content-Language only on a body. So a request without a body gets an empty
        // body to carry the header.
        request.Content ??= new ByteArrayContent([]);
        return request.Content.Headers.TryAddWithoutValidation(name, text);
    }

    private void AddCookies(HttpRequestMessage request, JsonElement content)
    {
        string cookies = string.Join("; ", _picker.EscapedPairsIn(Place.Cookie, content));
        if (cookies.Length > 0)
        {
            request.Headers.TryAddWithoutValidation("Cookie", cookies);
        }
    }
}
