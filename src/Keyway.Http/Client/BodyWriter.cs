using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace Keyway.Http;

/// <summary>
/// Makes a request's body from the JSON of an action's content. The body is the content's [InBody] property if there
/// is one. Otherwise it is the content, less the values that go elsewhere in the request.
/// </summary>
internal sealed class BodyWriter
{
    private readonly HttpBinding _binding;
    private readonly BodyFormat _format;
    private readonly BodyPartFactory _parts;
    private readonly FormWriter _formWriter;
    private readonly bool _mustSendNull;

    public BodyWriter(ActionInfo action, HttpBinding binding)
    {
        _binding = binding;
        _mustSendNull = action.MustSendNull;
        _format = binding.Body ?? BodyFormat.Json;
        _parts = new BodyPartFactory(action, binding);
        _formWriter = new FormWriter(binding, _format.MediaType, _parts);
    }

    /// <summary>
    /// Makes the content's JSON the body as it stands. A missing content gives no body, and so does a null that means
    /// the same.
    /// </summary>
    public HttpContent? WriteUnchanged(ReadOnlyMemory<byte> contentJson)
    {
        bool isOmittedNull = contentJson.Span.SequenceEqual("null"u8) && !_mustSendNull;
        if (contentJson.IsEmpty || isOmittedNull)
        {
            return null;
        }

        return BodyPartFactory.FromBytes(contentJson.ToArray(), _format.MediaType);
    }

    /// <summary>Makes the body in the action's format. Gives null if this content has nothing for the body.</summary>
    public HttpContent? Write(JsonElement content, AttachedFiles? files)
    {
        if (_binding.Body is null || FindBody(content) is not { } body)
        {
            return null;
        }

        return _format.Kind switch
        {
            BodyKind.Json => WriteJson(body),
            BodyKind.Text => new StringContent(
                body.GetString()!,
                Encoding.UTF8,
                BodyFormat.BareMediaType(_format.MediaTypeToSend)
            ),
            BodyKind.File => _parts.FromFile(body, _format.MediaTypeToSend, field: ""),
            BodyKind.StreamedFile => WriteUpload(files!.TakeToSend(body)),
            BodyKind.Form => _formWriter.WriteUrlEncoded(body),
            _ => _formWriter.WriteMultipart(body, files),
        };
    }

    private HttpContent WriteUpload(StreamedFile file)
    {
        HttpContent upload = _parts.FromStream(file, _format.MediaTypeToSend, field: "");
        if (file.FileName is { Length: > 0 } fileName)
        {
            // "filename*" escapes every character that a header could not hold.
            upload.Headers.ContentDisposition = new("attachment") { FileNameStar = fileName };
        }

        return upload;
    }

    private JsonElement? FindBody(JsonElement content)
    {
        if (_binding.BodyProperty is { } property)
        {
            return ValuePicker.Find(property, content);
        }

        return _binding.RestIsBody ? ValuePicker.UnlessNull(content) : null;
    }

    private ByteArrayContent WriteJson(JsonElement body)
    {
        // "Bound" values are the fields that travel elsewhere, such as an id in the route.
        bool holdsBoundValues = _binding.RestIsBody && _binding.Values.Length > 0;
        byte[] json = holdsBoundValues ? WithoutBoundValues(body) : JsonMarshal.GetRawUtf8Value(body).ToArray();
        return BodyPartFactory.FromBytes(json, _format.MediaType);
    }

    private byte[] WithoutBoundValues(JsonElement content)
    {
        var rest = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(rest))
        {
            writer.WriteStartObject();
            foreach (JsonProperty property in content.EnumerateObject())
            {
                if (!_binding.IsBound(property.Name))
                {
                    property.WriteTo(writer);
                }
            }

            writer.WriteEndObject();
        }

        return rest.WrittenSpan.ToArray();
    }
}
