using System.IO.Pipelines;
using System.Runtime.CompilerServices;
using Keyway.Http;
using Microsoft.AspNetCore.Http;

namespace Keyway.AspNetCore;

/// <summary>Reads a request's body, within limits.</summary>
internal static class RequestBody
{
    /// <summary>Appends the body, or answers with a problem and gives false.</summary>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public static async ValueTask<bool> TryReadAsync(
        HttpContext context,
        PooledBuffer body,
        int maxSize,
        BodyFormat format
    )
    {
        HttpRequest request = context.Request;
        bool isJson = request.ContentType == "application/json" || request.HasJsonContentType();
        bool fits = format.Kind switch
        {
            BodyKind.Json => isJson || BodyFormat.IsJson(request.ContentType),
            BodyKind.Form or BodyKind.Multipart => BodyFormat.Bare(request.ContentType) == format.MediaType,
            _ => true,
        };

        // Another site's page can make a browser post a form, text or nothing, with the user's cookie. It cannot make it post JSON, or add a header.
        bool mayBeForged =
            !isJson
            && HttpMethods.IsPost(request.Method)
            && !Origins.IsOwn(request)
            && !request.Headers.ContainsKey(Problem.PreflightHeader);
        if ((!fits && request.ContentType is not null) || (mayBeForged && format.Kind == BodyKind.Json))
        {
            return await RefuseTypeAsync(context, format).ConfigureAwait(false);
        }

        if (mayBeForged)
        {
            await Responses
                .WriteProblemAsync(
                    context,
                    WireError.Refused(
                        RefusalReason.Forbidden,
                        $"From another origin, this body needs the header {Problem.PreflightHeader}."
                    ),
                    action: null
                )
                .ConfigureAwait(false);
            return false;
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
            WireError error =
                exception.StatusCode == StatusCodes.Status413PayloadTooLarge
                    ? WireError.Refused(RefusalReason.TooLarge, exception.Message)
                    : new(ErrorKind.InvalidMessage, exception.Message);
            await Responses.WriteProblemAsync(context, error, exception.StatusCode).ConfigureAwait(false);
            return false;
        }

        return fits || body.Length == 0 || await RefuseTypeAsync(context, format).ConfigureAwait(false);
    }

    private static async ValueTask<bool> RefuseTypeAsync(HttpContext context, BodyFormat format)
    {
        await Responses
            .WriteProblemAsync(
                context,
                new(ErrorKind.InvalidMessage, $"The request needs the header Content-Type: {format.MediaType}."),
                StatusCodes.Status415UnsupportedMediaType
            )
            .ConfigureAwait(false);
        return false;
    }
}
