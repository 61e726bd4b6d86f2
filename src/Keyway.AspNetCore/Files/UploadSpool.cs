using Keyway.Http;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;

namespace Keyway.AspNetCore;

/// <summary>
/// Keeps the streamed files of a form until the request ends. A form's fields may come after its files, so a handler
/// cannot start before all the files have arrived. A large file goes to ASP.NET Core's folder for temporary files.
/// </summary>
internal sealed class UploadSpool(HttpContext context, AttachedFiles files)
{
    private const int LargestFileInMemory = 32 * 1024;
    private const int CopyBufferSize = 64 * 1024;

    public async ValueTask<PostedFile> KeepAsync(Stream part, string? mediaType, string? fileName)
    {
        // The server disposes the stream however the request ends, and that deletes its file.
        var kept = new FileBufferingReadStream(part, LargestFileInMemory);
        context.Response.RegisterForDisposeAsync(kept);

        await kept.CopyToAsync(Stream.Null, CopyBufferSize).ConfigureAwait(false);
        kept.Position = 0;
        return new PostedFile.Streamed(new StreamedFile(kept, mediaType, fileName), files);
    }
}
