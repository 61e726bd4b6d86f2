using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Serialization.Metadata;
using Keyway.Http;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Primitives;
using Microsoft.Net.Http.Headers;

namespace Keyway.AspNetCore;

/// <summary>
/// The text fields and the files of a URL-encoded or multipart form, each by name. A name may occur more than once.
/// The form is read from a body that is already in memory, and whose size has been checked.
/// </summary>
internal sealed class PostedForm
{
    // The boundary is the text that separates the parts of a multipart form.
    private const int MaxBoundaryLength = 128;

    // The framework's reader sets the same limit for a URL-encoded form.
    private const int MaxPartCount = FormReader.DefaultValueCountLimit;

    public Dictionary<string, StringValues> Fields { get; private init; } = [];

    public Dictionary<string, List<PostedFile>> Files { get; } = [];

    /// <summary>Reads the kind of form that the binding expects.</summary>
    /// <exception cref="InvalidDataException">The form is malformed, or has more than 1,024 values.</exception>
    /// <exception cref="IOException">A multipart form stops short.</exception>
    public static async Task<PostedForm> ReadAsync(HttpBinding binding, string? contentType, ReadOnlyMemory<byte> body)
    {
        // The body is always in an array, so the stream needs no copy of it.
        MemoryMarshal.TryGetArray(body, out ArraySegment<byte> bytes);
        using var stream = new MemoryStream(bytes.Array ?? [], bytes.Offset, bytes.Count, writable: false);
        if (binding.Body!.Kind == BodyKind.Form)
        {
            // The limit on the body's size has been checked, so one value needs no limit of its own.
            using var urlEncoded = new FormReader(stream, Encoding.UTF8) { ValueLengthLimit = int.MaxValue };
            return new PostedForm { Fields = urlEncoded.ReadForm() };
        }

        var multipart = new MultipartReader(BoundaryOf(contentType), stream);
        return await ReadPartsAsync(multipart, binding.BodyInfo).ConfigureAwait(false);
    }

    private static string BoundaryOf(string? contentType)
    {
        if (MediaTypeHeaderValue.TryParse(contentType, out MediaTypeHeaderValue? mediaType))
        {
            StringSegment boundary = HeaderUtilities.RemoveQuotes(mediaType.Boundary);
            if (boundary.Length is > 0 and <= MaxBoundaryLength)
            {
                return boundary.ToString();
            }
        }

        throw new InvalidDataException("Its Content-Type has no usable boundary.");
    }

    private static async ValueTask<PostedForm> ReadPartsAsync(MultipartReader reader, JsonTypeInfo? formType)
    {
        var form = new PostedForm();
        int partCount = 0;
        while (await reader.ReadNextSectionAsync().ConfigureAwait(false) is { } part)
        {
            using var data = new MemoryStream();
            await part.Body.CopyToAsync(data).ConfigureAwait(false);
            partCount++;
            if (partCount > MaxPartCount)
            {
                throw new InvalidDataException($"It has more than {MaxPartCount} parts.");
            }

            form.AddPart(part, data.ToArray(), formType);
        }

        return form;
    }

    private void AddPart(MultipartSection part, byte[] data, JsonTypeInfo? formType)
    {
        if (part.GetContentDispositionHeader() is not { } disposition)
        {
            throw new InvalidDataException("A part has no Content-Disposition.");
        }

        string name = HeaderUtilities.RemoveQuotes(disposition.Name).ToString();
        JsonTypeInfo? fieldType = TextValueTypes.MemberTypeOf(formType, name);
        bool isSentAsFile = disposition.IsFileDisposition();
        if (fieldType is null && isSentAsFile)
        {
            // The form's type has no place for this file.
            return;
        }

        if (ShouldReadAsFile(fieldType, isSentAsFile))
        {
            AddFile(name, new PostedFile(data, part.ContentType, FileNameOf(disposition)));
            return;
        }

        string text = NonJsonBody.Decode(data, part.ContentType);
        Fields[name] = StringValues.Concat(Fields.GetValueOrDefault(name), text);
    }

    /// <summary>
    /// Whether a part is a file or a text. The field's type decides. If that type allows both, the part is a file only
    /// if the sender gave it a file name.
    /// </summary>
    private static bool ShouldReadAsFile(JsonTypeInfo? fieldType, bool isSentAsFile) =>
        TextValueTypes.MayBeFile(fieldType) && (isSentAsFile || !TextValueTypes.MayBeScalar(fieldType));

    private void AddFile(string name, PostedFile file)
    {
        Files.TryAdd(name, []);
        Files[name].Add(file);
    }

    private static string? FileNameOf(ContentDispositionHeaderValue disposition)
    {
        // "filename*" can hold any character, so it is preferred to "filename".
        StringSegment fileName = disposition.FileNameStar.HasValue ? disposition.FileNameStar : disposition.FileName;
        return HeaderUtilities.RemoveQuotes(fileName).Value;
    }
}
