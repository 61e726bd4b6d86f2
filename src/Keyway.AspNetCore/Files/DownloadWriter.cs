using Keyway.Http;
using Microsoft.AspNetCore.Http;

namespace Keyway.AspNetCore;

/// <summary>
/// Writes a streamed file as a response's body. ASP.NET Core's own file result does the work, so a stream that can
/// seek answers <c>Range</c>.
/// </summary>
internal static class DownloadWriter
{
    /// <summary>Has the server dispose the streams of a result when the request ends, whether or not they are sent.</summary>
    public static void DisposeAfterReply(HttpContext context, AttachedFiles files)
    {
        foreach (StreamedFile file in files.ToSend)
        {
            context.Response.RegisterForDisposeAsync(file);
        }
    }

    public static Task WriteAsync(HttpContext context, StreamedFile file, BodyFormat format, ServedAction served)
    {
        if (Responses.ForbidsBody(context.Response.StatusCode))
        {
            return Task.CompletedTask;
        }

        Stream stream = file.Stream;

        // The file result measures a stream from its start. So it must not know that this one can seek.
        if (stream is { CanSeek: true, Position: > 0 })
        {
            context.Response.ContentLength = Math.Max(0, stream.Length - stream.Position);
            stream = new ForwardStream(stream);
        }

        // With these headers, If-Range and If-None-Match are answered too. That is right only for a request that reads:
        // for any other, the handler has already made its change.
        bool onlyReads = HttpMethods.IsGet(context.Request.Method) || HttpMethods.IsHead(context.Request.Method);
        var validators = onlyReads ? context.Response.GetTypedHeaders() : null;

        IResult download = TypedResults.Stream(
            stream,
            file.MediaType ?? format.MediaTypeToSend,
            file.FileName,
            validators?.LastModified,
            validators?.ETag,
            enableRangeProcessing: onlyReads
        );
        return HttpResultExecutor.ExecuteAsync(context, download, served);
    }
}
