using Keyway.Http;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.Metadata;

namespace Keyway.AspNetCore;

/// <summary>Opens the body of a request that is a streamed file, or a form that has such files.</summary>
internal sealed class UploadReader(ActionInfo action, HttpBinding binding, HttpOptions options)
{
    /// <exception cref="RefusedException">The body is too large.</exception>
    public async ValueTask<ParsedBody> ReadAsync(HttpContext context, AttachedFiles files)
    {
        HttpRequest request = context.Request;
        if (request.ContentLength > options.MaxFileSize)
        {
            throw new RefusedException(RefusalReason.TooLarge, LimitedStream.TooLarge(options.MaxFileSize));
        }

        // An empty body counts if the request names its type: it is then an empty file.
        bool canHaveBody = context.Features.Get<IHttpRequestBodyDetectionFeature>()?.CanHaveBody ?? true;
        if (!canHaveBody && request.ContentType is null)
        {
            return ParsedBody.Absent;
        }

        LiftGeneralLimit(context);
        var body = new UploadStream(request.Body, action, options.MaxFileSize);
        if (binding.Body!.Kind == BodyKind.Multipart)
        {
            var spool = new UploadSpool(context, files);
            var reader = new MultipartFormReader(binding.BodyInfo, options.Json.MaxMessageSize, spool);
            return ParsedBody.OfForm(await reader.ReadAsync(request.ContentType, body).ConfigureAwait(false));
        }

        string? fileName = RequestFileName.Of(request.GetTypedHeaders().ContentDisposition);
        var file = new StreamedFile(body, request.ContentType, fileName);
        return ParsedBody.OfFile(new PostedFile.Streamed(file, files));
    }

    // A limit that was set for this endpoint, such as [RequestSizeLimit], stays.
    private static void LiftGeneralLimit(HttpContext context)
    {
        bool hasOwnLimit = context.GetEndpoint()?.Metadata.GetMetadata<IRequestSizeLimitMetadata>() is not null;
        if (!hasOwnLimit && context.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } limit)
        {
            limit.MaxRequestBodySize = null;
        }
    }
}
