using System.Runtime.InteropServices;
using System.Text;
using Keyway.Http;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Primitives;
using Microsoft.Net.Http.Headers;

namespace Keyway.AspNetCore;

internal sealed record FormFile(byte[] Data, string? MediaType, string? FileName);

/// <summary>The fields and files of a form, from a body that is already in memory.</summary>
internal sealed class Form
{
    public Dictionary<string, StringValues> Fields { get; private init; } = [];

    public Dictionary<string, List<FormFile>> Files { get; } = [];

    /// <exception cref="InvalidDataException">The form is malformed, or has more than 1,024 values.</exception>
    /// <exception cref="IOException">A multipart form stops short.</exception>
    public static async Task<Form> ReadAsync(HttpBinding binding, string? contentType, ReadOnlyMemory<byte> body)
    {
        MemoryMarshal.TryGetArray(body, out ArraySegment<byte> bytes);
        using var stream = new MemoryStream(bytes.Array ?? [], bytes.Offset, bytes.Count, writable: false);
        if (binding.Body!.Kind == BodyKind.Form)
        {
            using var fields = new FormReader(stream, Encoding.UTF8) { ValueLengthLimit = int.MaxValue };
            return new() { Fields = fields.ReadForm() };
        }

        string boundary =
            MediaTypeHeaderValue.TryParse(contentType, out MediaTypeHeaderValue? type)
            && HeaderUtilities.RemoveQuotes(type.Boundary) is { Length: > 0 and <= 128 } found
                ? found.ToString()
                : throw new InvalidDataException("Its Content-Type has no usable boundary.");
        var (form, reader) = (new Form(), new MultipartReader(boundary, stream));
        for (int count = 1; await reader.ReadNextSectionAsync().ConfigureAwait(false) is { } section; count++)
        {
            using var data = new MemoryStream();
            await section.Body.CopyToAsync(data).ConfigureAwait(false);
            form.Add(
                binding,
                count <= FormReader.DefaultValueCountLimit
                    ? section
                    : throw new InvalidDataException($"It has more than {FormReader.DefaultValueCountLimit} parts."),
                data.ToArray()
            );
        }

        return form;
    }

    private void Add(HttpBinding binding, MultipartSection section, byte[] data)
    {
        ContentDispositionHeaderValue disposition = section.GetContentDispositionHeader()
            ?? throw new InvalidDataException("A part has no Content-Disposition.");
        string name = HeaderUtilities.RemoveQuotes(disposition.Name).ToString();
        if (
            TextTypes.Member(binding.BodyInfo, name) is var info
            && TextTypes.MayBeFile(info)
            && (disposition.IsFileDisposition() || !TextTypes.MayBeText(info))
        )
        {
            (CollectionsMarshal.GetValueRefOrAddDefault(Files, name, out _) ??= []).Add(
                new(
                    data,
                    section.ContentType,
                    HeaderUtilities
                        .RemoveQuotes(
                            disposition.FileNameStar.HasValue ? disposition.FileNameStar : disposition.FileName
                        )
                        .Value
                )
            );
        }
        else if (info is not null || !disposition.IsFileDisposition())
        {
            Fields[name] = StringValues.Concat(
                Fields.GetValueOrDefault(name),
                RawBody.Decode(data, section.ContentType)
            );
        }
    }
}
