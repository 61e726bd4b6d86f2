using System.Text.Json.Serialization.Metadata;
using Keyway.Http;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Primitives;
using Microsoft.Net.Http.Headers;

namespace Keyway.AspNetCore;

/// <summary>Reads the parts of one multipart form into a <see cref="PostedForm"/>.</summary>
/// <param name="formType">The type that the form becomes. It tells which parts are files.</param>
/// <param name="maxBytesInMemory">The most bytes that all parts together may have, apart from streamed files.</param>
/// <param name="spool">Keeps the streamed files. It is null if the form's type has none.</param>
internal sealed class MultipartFormReader(JsonTypeInfo? formType, int maxBytesInMemory, UploadSpool? spool)
{
    // The boundary is the text that separates the parts of a multipart form.
    private const int MaxBoundaryLength = 128;

    // The framework's reader sets the same limit for a URL-encoded form.
    private const int MaxPartCount = FormReader.DefaultValueCountLimit;

    private const int ReadBufferSize = 64 * 1024;

    private readonly PostedForm _form = new();
    private long _bytesInMemory;

    /// <exception cref="InvalidDataException">The form is malformed, or has more than 1,024 parts.</exception>
    /// <exception cref="IOException">The form stops short.</exception>
    /// <exception cref="RefusedException">The form is too large.</exception>
    public async ValueTask<PostedForm> ReadAsync(string? contentType, Stream body)
    {
        var reader = new MultipartReader(BoundaryOf(contentType), body, ReadBufferSize);
        int partCount = 0;
        while (await reader.ReadNextSectionAsync().ConfigureAwait(false) is { } part)
        {
            partCount++;
            if (partCount > MaxPartCount)
            {
                throw new InvalidDataException($"It has more than {MaxPartCount} parts.");
            }

            await AddPartAsync(part).ConfigureAwait(false);
        }

        return _form;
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

    private async ValueTask AddPartAsync(MultipartSection part)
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

        if (!ShouldReadAsFile(fieldType, isSentAsFile))
        {
            byte[] text = await ReadIntoMemoryAsync(part).ConfigureAwait(false);
            _form.AddField(name, NonJsonBody.Decode(text, part.ContentType));
            return;
        }

        string? fileName = RequestFileName.Of(disposition);
        if (spool is not null && TextValueTypes.MayBeStreamed(fieldType))
        {
            _form.AddFile(name, await spool.KeepAsync(part.Body, part.ContentType, fileName).ConfigureAwait(false));
            return;
        }

        byte[] data = await ReadIntoMemoryAsync(part).ConfigureAwait(false);
        _form.AddFile(name, new PostedFile.InMemory(data, part.ContentType, fileName));
    }

    /// <summary>
    /// Whether a part is a file or a text. The field's type decides. If that type allows both, the part is a file only
    /// if the sender gave it a file name.
    /// </summary>
    private static bool ShouldReadAsFile(JsonTypeInfo? fieldType, bool isSentAsFile) =>
        TextValueTypes.MayBeFile(fieldType) && (isSentAsFile || !TextValueTypes.MayBeScalar(fieldType));

    private async ValueTask<byte[]> ReadIntoMemoryAsync(MultipartSection part)
    {
        using var data = PooledBuffer.Take();
        int count;
        do
        {
            count = await part.Body.ReadAsync(data.GetMemory()).ConfigureAwait(false);
            data.Advance(count);
            _bytesInMemory += count;
            if (_bytesInMemory > maxBytesInMemory)
            {
                throw new RefusedException(RefusalReason.TooLarge, JsonText.TooLarge(maxBytesInMemory));
            }
        } while (count > 0);

        return data.Span.ToArray();
    }
}
