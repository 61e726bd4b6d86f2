using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;
using Keyway.Http;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.Primitives;

namespace Keyway.AspNetCore;

/// <summary>Puts a content's JSON together from a request's route, query, headers and body. The serializer then judges it, as on any transport.</summary>
internal sealed partial class RequestReader(HttpBinding binding, JsonContract contract)
{
    /// <summary>Appends the content, or gives the error.</summary>
    public WireError? Read(HttpRequest request, ReadOnlyMemory<byte> body, PooledBuffer content)
    {
        try
        {
            using JsonDocument? document = !binding.HasBody || JsonText.IsBlank(body.Span) ? null : JsonDocument.Parse(
                body[JsonText.MarkLength(body.Span)..], new JsonDocumentOptions { MaxDepth = contract.ReaderOptions.MaxDepth });
            if (binding.RestIsBody && document is { RootElement.ValueKind: not JsonValueKind.Object and var kind })
            {
                return new(ErrorKind.InvalidMessage, $"The body must be an object, but is {JsonText.Describe(kind)}.");
            }

            content.AppendJson(contract, (Reader: this, request, document), static (writer, state) => state.Reader.Write(writer, state.request, state.document?.RootElement));
            return null;
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            return new(ErrorKind.InvalidMessage, $"The body cannot be read as JSON. {JsonText.Reason(exception)}");
        }
    }

    private void Write(Utf8JsonWriter writer, HttpRequest request, JsonElement? body)
    {
        if (binding.Values is [{ Property: null } whole])
        {
            WriteValue(writer, whole, Texts(request, whole));
            return;
        }

        writer.WriteStartObject();
        foreach (BoundValue value in binding.Values)
        {
            if (value.Place != Place.Body)
            {
                WriteValue(writer, value, Texts(request, value));
            }
            else if (body is { } own)
            {
                writer.WritePropertyName(value.Field);
                own.WriteTo(writer);
            }
        }

        // The body cannot speak for the route: an id there would get past whatever was checked on the URL.
        foreach (JsonProperty property in binding.RestIsBody && body is { } rest ? rest.EnumerateObject().Where(property => !binding.IsBound(property.Name)) : [])
        {
            property.WriteTo(writer);
        }

        writer.WriteEndObject();
    }

    private static void WriteValue(Utf8JsonWriter writer, BoundValue value, StringValues texts)
    {
        // A query cannot say "an empty list", so a list that must be there is empty when it is absent.
        if (texts.Count == 0 && !(value.IsList && value.Property?.IsRequired != false))
        {
            return;
        }

        if (value.Property is not null)
        {
            writer.WritePropertyName(value.Field);
        }

        // One value given twice becomes an array too, which the serializer refuses.
        bool isArray = value.IsList || texts.Count > 1;
        JsonTypeInfo item = value.IsList ? value.Info.Options.GetTypeInfo(value.Info.ElementType!) : value.Info;
        if (isArray)
        {
            writer.WriteStartArray();
        }

        foreach (string? text in texts)
        {
            WriteScalar(writer, text!, item);
        }

        if (isArray)
        {
            writer.WriteEndArray();
        }
    }

    private static void WriteScalar(Utf8JsonWriter writer, string text, JsonTypeInfo info)
    {
        Type type = Nullable.GetUnderlyingType(info.Type) ?? info.Type;
        if (type == typeof(bool) && bool.TryParse(text, out bool flag))
        {
            writer.WriteBooleanValue(flag);
        }
        else if (type != typeof(string) && Number().IsMatch(text) && (Type.GetTypeCode(type) is >= TypeCode.SByte and <= TypeCode.Decimal || ReadsAsNumber(text, info)))
        {
            writer.WriteRawValue(text, skipInputValidation: true);
        }
        else
        {
            writer.WriteStringValue(text);
        }
    }

    /// <summary>Only a type's own converter knows whether it wants 7 or "7".</summary>
    private static bool ReadsAsNumber(string text, JsonTypeInfo info)
    {
        try
        {
            return JsonSerializer.Deserialize(text, info) is not null;
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            return false;
        }
    }

    private StringValues Texts(HttpRequest request, BoundValue value) => value.Place switch
    {
        Place.Route => RouteValue(request, value.Name),
        Place.Query => request.Query[value.Name],
        _ => request.Headers[value.Name],
    };

    // The server decodes all of a path but %2F, so "a/b" and "a%2Fb" look alike; only the raw target tells them apart.
    private string RouteValue(HttpRequest request, string name)
    {
        string value = (string)request.RouteValues[name]!;
        if (!value.Contains("%2F", StringComparison.OrdinalIgnoreCase))
        {
            return value;
        }

        RoutePart[][] segments = binding.Route.Segments;
        int fromEnd = segments.Length - Array.FindIndex(segments, segment => segment.Contains(new RoutePart(name, IsParameter: true)));
        string[] raw = (request.HttpContext.Features.Get<IHttpRequestFeature>()?.RawTarget ?? "").Split('?')[0].TrimEnd('/').Split('/');
        string exact = raw.Length > fromEnd ? Uri.UnescapeDataString(raw[^fromEnd]) : "";

        // The value may be only a part of its segment. With each slash three long, it has the same place in both spellings.
        int start = Upper(exact).Replace("/", "%2F", StringComparison.Ordinal).IndexOf(Upper(value), StringComparison.Ordinal);
        return start < 0
            ? Upper(value).Replace("%2F", "/", StringComparison.Ordinal)
            : exact.Replace("/", "///", StringComparison.Ordinal).Substring(start, value.Length).Replace("///", "/", StringComparison.Ordinal);

        static string Upper(string text) => text.Replace("%2f", "%2F", StringComparison.Ordinal);
    }

    [GeneratedRegex(@"^-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?\z")]
    private static partial Regex Number();
}
