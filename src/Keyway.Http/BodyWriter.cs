using System.Buffers;
using System.Net.Http.Headers;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace Keyway.Http;

/// <summary>Makes a request's body from the JSON of the content, or of its one property that is the body.</summary>
internal sealed class BodyWriter(ActionInfo action, HttpBinding binding, BodyFormat format)
{
    public HttpContent Write(JsonElement body) =>
        format.Kind switch
        {
            BodyKind.Json => Json(
                binding is { RestIsBody: true, Values.Length: > 0 }
                    ? Rest(body)
                    : JsonMarshal.GetRawUtf8Value(body).ToArray()
            ),
            BodyKind.Text => new StringContent(body.GetString()!, Encoding.UTF8, BodyFormat.Bare(format.ConcreteType)),
            BodyKind.File => File(body, format.ConcreteType, ""),
            BodyKind.Form => Typed(
                Encoding.UTF8.GetBytes(
                    string.Join(
                        '&',
                        Fields(body)
                            .SelectMany(field => Pairs(field, Uri.EscapeDataString))
                            .Select(pair => $"{pair.Name}={pair.Text}")
                    )
                ),
                format.MediaType
            ),
            _ => Multipart(body),
        };

    public HttpContent Json(byte[] json) => Typed(json, format.MediaType);

    private HttpContent Multipart(JsonElement body)
    {
        var form = new MultipartFormDataContent { HeaderEncodingSelector = static (_, _) => Encoding.UTF8 };
        foreach (JsonProperty field in Fields(body))
        {
            BoundValue value = binding.FormField(field.Name);
            JsonElement[] items =
                field.Value.ValueKind == JsonValueKind.Array ? [.. field.Value.EnumerateArray()] : [field.Value];
            if (
                TextTypes.MayBeFile(value.Info)
                && items.All(item =>
                    item.ValueKind == JsonValueKind.Object && item.TryGetProperty(FileData.DataField, out _)
                )
            )
            {
                foreach (JsonElement file in items)
                {
                    Add(
                        File(
                            file,
                            (value.Declared as FormFieldAttribute)?.MediaType ?? BodyFormat.BytesType,
                            field.Name
                        ),
                        field.Name,
                        file.StringProperty(FileData.FileNameField) ?? field.Name
                    );
                }

                continue;
            }

            bool isJson =
                value.Style == ValueStyle.Json
                || (value.Declared is null && TextTypes.IsObject(TextTypes.Item(value.Info) ?? value.Info));
            foreach (var (name, text) in Pairs(field, static text => text))
            {
                Add(
                    isJson
                        ? Typed(Encoding.UTF8.GetBytes(text), BodyFormat.Json.MediaType)
                        : new ByteArrayContent(Encoding.UTF8.GetBytes(text)),
                    name,
                    fileName: null
                );
            }
        }

        // With no part, the framework would write an empty one.
        return form.Any() ? form : Typed("--empty--\r\n"u8.ToArray(), format.MediaType + "; boundary=empty");

        // Spelled as browsers do. The framework would write a name outside ASCII in a way that RFC 7578 forbids.
        void Add(HttpContent part, string name, string? fileName)
        {
            part.Headers.TryAddWithoutValidation(
                "Content-Disposition",
                $"form-data; name={Quote(name)}{(fileName is null ? "" : $"; filename={Quote(fileName)}")}"
            );
            ((MultipartContent)form).Add(part);
        }

        static string Quote(string text) =>
            $"\"{string.Concat(text.Select(c => c is '"' or '\\' || char.IsControl(c) ? Uri.EscapeDataString(c.ToString()) : c.ToString()))}\"";
    }

    private IEnumerable<(string Name, string Text)> Pairs(JsonProperty field, Func<string, string> escape) =>
        new ValueSpeller(binding.FormField(field.Name), escape, reason => Refuse(field.Name, reason)).AsPairs(
            field.Value
        );

    private IEnumerable<JsonProperty> Fields(JsonElement body) =>
        body.ValueKind == JsonValueKind.Object
            ? body.EnumerateObject()
                .Where(field =>
                    field.Value.ValueKind != JsonValueKind.Null && !(binding.RestIsBody && binding.IsBound(field.Name))
                )
            : throw Refuse("", $"A form is made from an object, not from {JsonText.Describe(body.ValueKind)}.");

    private ByteArrayContent File(JsonElement file, string declaredType, string field) =>
        file.StringProperty(FileData.MediaTypeField) is var own
        && (own is null || MediaTypeHeaderValue.TryParse(own, out _))
            ? Typed(file.GetProperty(FileData.DataField).GetBytesFromBase64(), own ?? declaredType)
            : throw Refuse(field, "The file's MediaType is no media type.");

    private static ByteArrayContent Typed(byte[] bytes, string mediaType) =>
        new(bytes) { Headers = { ContentType = MediaTypeHeaderValue.Parse(mediaType) } };

    private byte[] Rest(JsonElement content)
    {
        var rest = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(rest))
        {
            writer.WriteStartObject();
            foreach (
                JsonProperty property in content.EnumerateObject().Where(property => !binding.IsBound(property.Name))
            )
            {
                property.WriteTo(writer);
            }

            writer.WriteEndObject();
        }

        return rest.WrittenSpan.ToArray();
    }

    private InvalidContentException Refuse(string field, string reason) =>
        new(action, [new($"{binding.OwnBody?.Field}.{field}".Trim('.'), [reason])]);
}
