using System.Buffers;
using System.Globalization;
using System.Net.Http.Headers;
using System.Text.Json;
using Microsoft.Extensions.Primitives;

namespace Keyway.Http;

/// <summary>
/// Adds a response's headers to the JSON of a result whose properties are marked [InHeader]. A field that the body
/// already has stays as it is. A Keyway server sends the value in both places, and the body's is the more exact.
/// </summary>
internal static class ResponseHeaderReader
{
    // The serializer checks the depth when it reads the result.
    private static readonly JsonDocumentOptions AnyDepth = new() { MaxDepth = int.MaxValue };

    /// <exception cref="JsonException">The result, or a header that should hold JSON, is malformed.</exception>
    public static ReadOnlyMemory<byte> AddHeaders(
        ReadOnlyMemory<byte> resultJson,
        BoundValue[] headers,
        HttpResponseMessage response
    )
    {
        // A response with no body, such as a 204, may still have all that the result needs.
        using var document = JsonDocument.Parse(resultJson.IsEmpty ? "{}"u8.ToArray() : resultJson, AnyDepth);
        JsonElement result = document.RootElement;
        if (result.ValueKind != JsonValueKind.Object)
        {
            return resultJson;
        }

        var output = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(output))
        {
            writer.WriteStartObject();
            foreach (JsonProperty field in result.EnumerateObject())
            {
                field.WriteTo(writer);
            }

            foreach (BoundValue header in headers.Where(header => !HasField(result, header)))
            {
                WriteField(writer, header, LinesOf(response, header.Name));
            }

            writer.WriteEndObject();
        }

        return output.WrittenMemory;
    }

    /// <summary>Whether a response has any of the headers.</summary>
    public static bool HasAny(BoundValue[] headers, HttpResponseMessage response) =>
        headers.Any(header => LinesOf(response, header.Name).Count > 0);

    private static bool HasField(JsonElement result, BoundValue header) =>
        JsonFields.Find(result, header.Field, JsonMembers.NameComparison(header.Info.Options)) is not null;

    private static StringValues LinesOf(HttpResponseMessage response, string name)
    {
        bool isPresent =
            response.Headers.NonValidated.TryGetValues(name, out HeaderStringValues lines)
            || response.Content.Headers.NonValidated.TryGetValues(name, out lines);
        return isPresent ? HttpReply.ToValues(lines) : StringValues.Empty;
    }

    private static void WriteField(Utf8JsonWriter writer, BoundValue header, StringValues lines)
    {
        // An empty list has no line to send.
        bool isRequiredList = header.Property!.IsRequired && header.IsList;
        if (lines.Count == 0 && !isRequiredList)
        {
            return;
        }

        writer.WritePropertyName(header.Field);

        // Several lines of one header mean the same as one line with commas, which is what ToString gives.
        string text = lines.ToString();
        if (header.Style == ValueStyle.Json && text.Length > 0)
        {
            writer.WriteRawValue(text);
            return;
        }

        if (ResponseHeaders.IsInstant(header) && TryParseHttpDate(text, out DateTimeOffset instant))
        {
            writer.WriteStringValue(instant.UtcDateTime);
            return;
        }

        bool isLinePerItem = header.IsList && ResponseHeaders.HasLinePerItem(header);
        UntypedValue value = isLinePerItem ? UntypedValue.OfTexts(lines) : StyleParser.FromText(header, text);
        UntypedValueWriter.Write(writer, value, header.Info, header.Property);
    }

    private static bool TryParseHttpDate(string text, out DateTimeOffset instant) =>
        DateTimeOffset.TryParseExact(text, "R", CultureInfo.InvariantCulture, DateTimeStyles.None, out instant);
}
