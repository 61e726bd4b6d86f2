using System.Runtime.InteropServices;
using System.Text;
using Keyway.Http;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Primitives;

namespace Keyway.AspNetCore;

/// <summary>
/// The text fields and the files of a URL-encoded or multipart form, each by name. A name may occur more than once.
/// </summary>
internal sealed class PostedForm
{
    public Dictionary<string, StringValues> Fields { get; private init; } = [];

    public Dictionary<string, List<PostedFile>> Files { get; } = [];

    /// <summary>Reads the kind of form that the binding expects, from a body whose size has been checked.</summary>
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

        var multipart = new MultipartFormReader(binding.BodyInfo, maxBytesInMemory: body.Length, spool: null);
        return await multipart.ReadAsync(contentType, stream).ConfigureAwait(false);
    }

    public void AddField(string name, string text) =>
        Fields[name] = StringValues.Concat(Fields.GetValueOrDefault(name), text);

    public void AddFile(string name, PostedFile file)
    {
        Files.TryAdd(name, []);
        Files[name].Add(file);
    }
}
