using System.Text.Json;
using Keyway.Http;
using Keyway.Shared;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Primitives;
using Microsoft.Net.Http.Headers;

namespace Keyway.AspNetCore;

/// <summary>Puts a content's JSON together from a request's route, query, headers and body. The serializer then judges it, as on any transport.</summary>
internal sealed class RequestReader(HttpBinding binding, JsonContract contract)
{
    /// <summary>The fields that a form's type declares, and whether each is required.</summary>
    private OrderedDictionary<string, bool> FormFields =>
        field ??= new(
            TextTypes
                .Cases(binding.BodyInfo)
                .SelectMany(option => option.Properties)
                .Where(JsonMembers.RoundTrips)
                .GroupBy(
                    property => property.Name,
                    (name, same) => KeyValuePair.Create(name, same.Any(property => property.IsRequired))
                )
        );

    /// <summary>Appends the content, or gives the error.</summary>
    public async ValueTask<WireError?> ReadAsync(HttpRequest request, ReadOnlyMemory<byte> body, PooledBuffer content)
    {
        try
        {
            BodyKind? kind = binding.Body?.Kind;
            using JsonDocument? json =
                kind != BodyKind.Json || JsonText.IsBlank(body.Span)
                    ? null
                    : JsonDocument.Parse(
                        body[JsonText.MarkLength(body.Span)..],
                        new JsonDocumentOptions { MaxDepth = contract.ReaderOptions.MaxDepth }
                    );
            if (binding.RestIsBody && json is { RootElement.ValueKind: not JsonValueKind.Object and var found })
            {
                return new(ErrorKind.InvalidMessage, $"The body must be an object, but is {JsonText.Describe(found)}.");
            }

            bool hasBody =
                kind == BodyKind.Json
                    ? json is not null
                    : kind is not null && (!body.IsEmpty || request.ContentType is not null);
            Form? form =
                hasBody && (kind is BodyKind.Form or BodyKind.Multipart)
                    ? await Form.ReadAsync(binding, request.ContentType, body).ConfigureAwait(false)
                    : null;
            content.AppendJson(
                contract,
                (Reader: this, Parts: new Parts(request, hasBody, body, json?.RootElement, form)),
                static (writer, state) => state.Reader.Write(writer, state.Parts)
            );
            return null;
        }
        catch (Exception exception)
            when (exception is JsonException or InvalidOperationException or InvalidDataException or IOException)
        {
            return new(
                ErrorKind.InvalidMessage,
                $"The request cannot be read{(exception is JsonException malformed ? " as JSON" + JsonText.Position(malformed) : "")}. {JsonText.Reason(exception)}"
            );
        }
    }

    /// <summary>An error speaks of the content's JSON, which the caller never saw. This adds where the value stood in the request.</summary>
    public WireError Locate(WireError invalid) =>
        invalid.Errors?.Count == 1
        && Array.Find(binding.Values, value =>
            value.Place != Place.Body
            && (value.Property is null || value.Field == invalid.Errors.Keys.First().Split('.', '[')[0])
        )
            is { } found
            ? invalid with
            {
                Message =
                    $"{ContentErrors.MessageForText(invalid.ContentError!)} "
                    + $"That is {found.Name} in the {found.Place.ToString().ToLowerInvariant()}.",
            }
            : invalid;

    private void Write(Utf8JsonWriter writer, Parts parts)
    {
        if (binding.Values is [{ Property: null } whole])
        {
            WriteValue(writer, null, whole, Parse(parts.Request, whole), isRequired: true);
        }
        else if (binding.Values is [])
        {
            WriteBody(writer, null, parts);
        }
        else
        {
            writer.WriteStartObject();
            foreach (BoundValue value in binding.Values.Where(value => value.Place != Place.Body))
            {
                WriteValue(writer, value.Field, value, Parse(parts.Request, value), value.Property!.IsRequired);
            }

            if (binding.RestIsBody)
            {
                WriteFields(writer, parts);
            }
            else
            {
                WriteBody(writer, binding.OwnBody?.Field, parts);
            }

            writer.WriteEndObject();
        }
    }

    private void WriteBody(Utf8JsonWriter writer, string? field, Parts parts)
    {
        if (!parts.HasBody)
        {
            return;
        }

        if (field is not null)
        {
            writer.WritePropertyName(field);
        }

        if (parts.Form is not null)
        {
            writer.WriteStartObject();
            WriteFields(writer, parts);
            writer.WriteEndObject();
        }
        else if (parts.Json is { } json)
        {
            json.WriteTo(writer);
        }
        else
        {
            ContentDispositionHeaderValue? disposition = parts.Request.GetTypedHeaders().ContentDisposition;
            RawBody.Write(
                writer,
                binding.Body!.Kind,
                parts.Body.Span,
                parts.Request.ContentType,
                disposition?.FileNameStar.Value ?? disposition?.FileName.Value
            );
        }
    }

    // The body cannot speak for the route: an id there would get past whatever was checked on the URL.
    private void WriteFields(Utf8JsonWriter writer, Parts parts)
    {
        foreach (
            JsonProperty property in parts.Json is { } rest
                ? rest.EnumerateObject().Where(property => !binding.IsBound(property.Name))
                : []
        )
        {
            property.WriteTo(writer);
        }

        if (parts.Form is not { } form)
        {
            return;
        }

        foreach (
            string name in FormFields
                .Keys.Union(form.Fields.Keys.Concat(form.Files.Keys), StringComparer.OrdinalIgnoreCase)
                .Where(name => !(binding.RestIsBody && binding.IsBound(name)))
        )
        {
            BoundValue field = binding.FormField(name);
            TextTree tree = form.Files.TryGetValue(name, out List<FormFile>? files)
                ? new() { Files = files }
                : ValueParser.FromPairs(field, form.Fields, FormFields.ContainsKey);
            WriteValue(writer, name, field, tree, FormFields.GetValueOrDefault(name));
        }
    }

    private void WriteValue(Utf8JsonWriter writer, string? field, BoundValue value, TextTree tree, bool isRequired)
    {
        // A list that must be there is empty when it is absent.
        if (tree.IsEmpty && !((isRequired || tree.IsList) && TextTypes.IsList(value.Info)))
        {
            return;
        }

        if (field is not null)
        {
            writer.WritePropertyName(field);
        }

        if (value.Style == ValueStyle.Json && tree.Texts is [var json])
        {
            writer.WriteRawValue(json.Length > 0 ? json : "null");
        }
        else
        {
            tree.Write(
                writer,
                value.Info,
                value.Place == Place.Body ? TextTypes.Property(binding.BodyInfo, value.Name) : value.Property
            );
        }
    }

    private TextTree Parse(HttpRequest request, BoundValue value) =>
        value.Place switch
        {
            Place.Route => ValueParser.FromText(value, RouteValue(request, value.Name)),
            Place.Header => request.Headers[value.Name] is var texts && (texts.Count == 0 || value.IsPlain)
                ? new() { Texts = [.. texts.OfType<string>()] }
                : ValueParser.FromText(value, texts.ToString()),
            Place.Query
                when value.IsPlain
                    && value.IsList
                    && request.Query.TryGetValue(value.Name + "[]", out StringValues bracketed) => new()
            {
                Texts =
                [
                    .. request
                        .Query[value.Name]
                        .Concat(bracketed is [""] ? StringValues.Empty : bracketed)
                        .OfType<string>(),
                ],
                IsList = true,
            },
            Place.Query when value.IsPlain => new() { Texts = [.. request.Query[value.Name].OfType<string>()] },
            _ => ValueParser.FromPairs(
                value,
                value.Place == Place.Query ? request.Query.ToDictionary() : Cookies(request),
                name =>
                    Array.Exists(binding.Values, other =>
                        other != value
                        && other.Place == value.Place
                        && (
                            other.Name == name.Split('[')[0] || other.Info.Properties.Any(member => member.Name == name)
                        )
                    )
            ),
        };

    // The framework's own collection drops a cookie that holds a comma, and all but one of those that share a name.
    private static Dictionary<string, StringValues> Cookies(HttpRequest request)
    {
        KeyValueAccumulator cookies = default;
        foreach (
            string[] pair in request
                .Headers.Cookie.SelectMany(header => header!.Split(';', StringSplitOptions.TrimEntries))
                .Select(cookie => cookie.Split('=', 2))
        )
        {
            cookies.Append(Uri.UnescapeDataString(pair[0]), Uri.UnescapeDataString(pair.ElementAtOrDefault(1) ?? ""));
        }

        return cookies.GetResults();
    }

    // The server decodes all of a path but %2F, so "a/b" and "a%2Fb" look alike; only the raw target tells them apart.
    private string RouteValue(HttpRequest request, string name)
    {
        string value = (string)request.RouteValues[name]!;
        if (!value.Contains("%2F", StringComparison.OrdinalIgnoreCase))
        {
            return value;
        }

        RoutePart[][] segments = binding.Route.Segments;
        int fromEnd =
            segments.Length
            - Array.FindIndex(segments, segment => segment.Contains(new RoutePart(name, IsParameter: true)));
        string[] raw = (request.HttpContext.Features.Get<IHttpRequestFeature>()?.RawTarget ?? "")
            .Split('?')[0]
            .TrimEnd('/')
            .Split('/');
        string exact = raw.Length > fromEnd ? Uri.UnescapeDataString(raw[^fromEnd]) : "";

        // The value may be only a part of its segment. With each slash three long, it has the same place in both spellings.
        int start = Upper(exact)
            .Replace("/", "%2F", StringComparison.Ordinal)
            .IndexOf(Upper(value), StringComparison.Ordinal);
        return start < 0
            ? Upper(value).Replace("%2F", "/", StringComparison.Ordinal)
            : exact
                .Replace("/", "///", StringComparison.Ordinal)
                .Substring(start, value.Length)
                .Replace("///", "/", StringComparison.Ordinal);

        static string Upper(string text) => text.Replace("%2f", "%2F", StringComparison.Ordinal);
    }

    private readonly record struct Parts(
        HttpRequest Request,
        bool HasBody,
        ReadOnlyMemory<byte> Body,
        JsonElement? Json,
        Form? Form
    );
}
