using System.IO.Pipelines;
using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Http;

namespace Keyway.AspNetCore;

/// <summary>Reads a request's JSON body, within limits.</summary>
internal static class RequestBody
{
    /// <summary>Appends the body, or answers with a problem and gives false.</summary>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public static async ValueTask<bool> TryReadAsync(HttpContext context, PooledBuffer body, int maxSize)
    {
        HttpRequest request = context.Request;
        bool isJson = request.ContentType == "application/json" || request.HasJsonContentType();
        if (!isJson && (request.ContentType is not null || (HttpMethods.IsPost(request.Method) && !Origins.IsOwn(request))))
        {
            return await RefuseTypeAsync(context).ConfigureAwait(false);
        }

        try
        {
            PipeReader reader = request.BodyReader;
            bool isTooLarge = request.ContentLength > maxSize;
            for (ReadResult read = default; !read.IsCompleted && !isTooLarge; reader.AdvanceTo(read.Buffer.End))
            {
                read = await reader.ReadAsync().ConfigureAwait(false);
                isTooLarge = body.Length + read.Buffer.Length > maxSize;
                body.Append(isTooLarge ? default : read.Buffer);
            }

            if (isTooLarge)
            {
                throw new BadHttpRequestException(JsonText.TooLarge(maxSize), StatusCodes.Status413PayloadTooLarge);
            }
        }
        catch (BadHttpRequestException exception)
        {
            // Ours, or one of the server's own, such as the endpoint's request size.
            WireError error = exception.StatusCode == StatusCodes.Status413PayloadTooLarge ? WireError.Refused(RefusalReason.TooLarge, exception.Message) : new(ErrorKind.InvalidMessage, exception.Message);
            await Responses.WriteProblemAsync(context, error, exception.StatusCode).ConfigureAwait(false);
            return false;
        }

        return isJson || body.Length == 0 || await RefuseTypeAsync(context).ConfigureAwait(false);
    }

    // Another site's page can make a browser post a form or nothing, with the user's cookie. It cannot make it post JSON.
    private static async ValueTask<bool> RefuseTypeAsync(HttpContext context)
    {
        await Responses.WriteProblemAsync(context, new(ErrorKind.InvalidMessage, "The request needs the header Content-Type: application/json."), StatusCodes.Status415UnsupportedMediaType).ConfigureAwait(false);
        return false;
    }
}
