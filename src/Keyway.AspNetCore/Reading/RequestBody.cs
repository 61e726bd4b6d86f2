using System.IO.Pipelines;
using System.Runtime.CompilerServices;
using Keyway.Http;
using Microsoft.AspNetCore.Http;

namespace Keyway.AspNetCore;

/// <summary>
/// Reads a request's body into memory, for every kind of endpoint. It refuses a body that has the wrong media type, is
/// too large, or may have been forged by another site.
/// </summary>
internal static class RequestBody
{
    /// <summary>Appends the body to a buffer, or answers with a problem and gives false.</summary>
    /// <param name="context">The request.</param>
    /// <param name="body">Gets the bytes.</param>
    /// <param name="maxSize">The largest body that is accepted, in bytes.</param>
    /// <param name="format">The format that the endpoint expects.</param>
    public static ValueTask<bool> TryReadAsync(
        HttpContext context,
        PooledBuffer body,
        int maxSize,
        BodyFormat format
    ) =>
        RefuseByHeaders(context, format, out bool hasExpectedType)
        ?? TryReadBytesAsync(context, body, maxSize, format, hasExpectedType);

    /// <summary>Checks the headers of a body that will be streamed. It may answer with a problem and give false.</summary>
    public static ValueTask<bool> TryAcceptAsync(HttpContext context, BodyFormat format) =>
        RefuseByHeaders(context, format, out _) ?? new(true);

    /// <summary>Starts to answer with a problem, or gives null if the headers are in order.</summary>
    private static ValueTask<bool>? RefuseByHeaders(HttpContext context, BodyFormat format, out bool hasExpectedType)
    {
        HttpRequest request = context.Request;

        // Most requests have exactly "application/json". Comparing with that first avoids parsing the header.
        bool isJson = request.ContentType == "application/json" || request.HasJsonContentType();

        // A text or a file may come as any media type.
        hasExpectedType = format.Kind switch
        {
            BodyKind.Json => isJson || BodyFormat.IsJson(request.ContentType),
            BodyKind.Form or BodyKind.Multipart => BodyFormat.BareMediaType(request.ContentType) == format.MediaType,
            _ => true,
        };

        // A request with no Content-Type is fine if it has no body either. That is known only after the body has been
        // read, so TryReadBytesAsync checks that case.
        if (!hasExpectedType && request.ContentType is not null)
        {
            return RefuseMediaTypeAsync(context, format);
        }

        if (MayBeForged(request, isJson))
        {
            // Each refusal names the header that would get the request through: Content-Type if the endpoint takes
            // JSON, and otherwise X-Requested-With.
            return format.Kind == BodyKind.Json ? RefuseMediaTypeAsync(context, format) : RefuseForgeryAsync(context);
        }

        return null;
    }

    /// <summary>
    /// Whether another site's page could have made this request without permission. Such a page can make a browser post
    /// a form, a text or nothing, with the user's cookie. It cannot make the browser post JSON or add a header, unless
    /// CORS allows that.
    /// </summary>
    private static bool MayBeForged(HttpRequest request, bool isJson)
    {
        if (isJson || !HttpMethods.IsPost(request.Method))
        {
            return false;
        }

        return !Origins.IsOwn(request) && !request.Headers.ContainsKey(PreflightHeader.Name);
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private static async ValueTask<bool> TryReadBytesAsync(
        HttpContext context,
        PooledBuffer body,
        int maxSize,
        BodyFormat format,
        bool hasExpectedType
    )
    {
        try
        {
            PipeReader reader = context.Request.BodyReader;
            if (context.Request.ContentLength > maxSize)
            {
                throw TooLarge(maxSize);
            }

            ReadResult chunk;
            do
            {
                body.MakeRoomForStated(context.Request.ContentLength);
                chunk = await reader.ReadAsync().ConfigureAwait(false);
                Consume(reader, chunk, body, maxSize);
            } while (!chunk.IsCompleted);
        }
        catch (BadHttpRequestException exception)
        {
            // The exception comes from TooLarge, or from the web server, for example when the endpoint's own limit on
            // size is passed.
            return await RefuseBadRequestAsync(context, exception).ConfigureAwait(false);
        }

        if (!hasExpectedType && body.Length > 0)
        {
            return await RefuseMediaTypeAsync(context, format).ConfigureAwait(false);
        }

        return true;
    }

    /// <summary>Moves a chunk from the reader to the body, or throws if the body would become too large.</summary>
    private static void Consume(PipeReader reader, in ReadResult chunk, PooledBuffer body, int maxSize)
    {
        if (body.Length + chunk.Buffer.Length > maxSize)
        {
            reader.AdvanceTo(chunk.Buffer.End);
            throw TooLarge(maxSize);
        }

        body.Append(chunk.Buffer);
        reader.AdvanceTo(chunk.Buffer.End);
    }

    private static BadHttpRequestException TooLarge(int maxSize) =>
        new(JsonText.TooLarge(maxSize), StatusCodes.Status413PayloadTooLarge);

    private static ValueTask<bool> RefuseMediaTypeAsync(HttpContext context, BodyFormat format)
    {
        string message = $"The request needs the header Content-Type: {format.MediaType}.";
        var error = new WireError(ErrorKind.InvalidMessage, message);
        return RefuseAsync(context, error, StatusCodes.Status415UnsupportedMediaType);
    }

    private static ValueTask<bool> RefuseForgeryAsync(HttpContext context)
    {
        string message = $"From another origin, this body needs the header {PreflightHeader.Name}.";
        var error = WireError.Refused(RefusalReason.Forbidden, message);
        return RefuseAsync(context, error, StatusCodes.Status403Forbidden);
    }

    private static ValueTask<bool> RefuseBadRequestAsync(HttpContext context, BadHttpRequestException exception)
    {
        WireError error =
            exception.StatusCode == StatusCodes.Status413PayloadTooLarge
                ? WireError.Refused(RefusalReason.TooLarge, exception.Message)
                : new WireError(ErrorKind.InvalidMessage, exception.Message);
        return RefuseAsync(context, error, exception.StatusCode);
    }

    /// <summary>Answers with a problem. It always gives false, for <see cref="TryReadAsync"/> to return.</summary>
    private static async ValueTask<bool> RefuseAsync(HttpContext context, WireError error, int status)
    {
        await Responses.WriteProblemAsync(context, error, status).ConfigureAwait(false);
        return false;
    }
}
