using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using Keyway.Http;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;

namespace Keyway.AspNetCore;

/// <summary>
/// Writes the result of an action that declares more about its reply than plain JSON. The reply may be a text, a file
/// or JSON of another media type. Or the result may have one field for each status, marked <c>[InResponse]</c>, and
/// then the field that is set chooses the status and is the body.
/// </summary>
internal static class DeclaredReplyWriter
{
    // No limit on depth is needed: the serializer has just written the result's JSON, within its own limit.
    private static readonly JsonDocumentOptions AnyDepth = new() { MaxDepth = int.MaxValue };

    /// <summary>Writes the reply that a result chooses.</summary>
    /// <param name="context">The request to answer.</param>
    /// <param name="resultJson">The handler's result. Every result arrives as JSON, even a text or a file.</param>
    /// <param name="successes">The replies that the action declares.</param>
    /// <param name="served">The action.</param>
    public static async Task WriteAsync(
        HttpContext context,
        PooledBuffer resultJson,
        SuccessResponse[] successes,
        ServedAction served
    )
    {
        using var document = JsonDocument.Parse(resultJson.Memory, AnyDepth);
        JsonElement result = document.RootElement;
        SuccessResponse[] chosen = Array.FindAll(successes, candidate => IsChosen(candidate, result));
        if (chosen is not [var success])
        {
            string mistake =
                $"A result with several statuses must have exactly one of them set, but has {chosen.Length}.";
            await ReportHandlerMistakeAsync(context, served, mistake).ConfigureAwait(false);
            return;
        }

        JsonElement value = success.Field is null ? result : result.GetProperty(success.Field);
        if (success.Body?.Kind == BodyKind.File && HasInvalidMediaType(value))
        {
            const string Mistake = "The file's MediaType is no media type.";
            await ReportHandlerMistakeAsync(context, served, Mistake).ConfigureAwait(false);
            return;
        }

        using var body = PooledBuffer.Take();
        string mediaType = AppendBody(body, value, success.Body, context.Response);

        // A browser must not guess the type from the bytes, or it could run a text or a file as a page or a script.
        context.Response.Headers.XContentTypeOptions = "nosniff";
        await Responses.WriteAsync(context, body, success.Status, mediaType).ConfigureAwait(false);
    }

    private static bool IsChosen(SuccessResponse success, JsonElement result)
    {
        bool standsForWholeResult = success.Field is null;
        if (standsForWholeResult)
        {
            return true;
        }

        if (result.ValueKind != JsonValueKind.Object || !result.TryGetProperty(success.Field!, out JsonElement field))
        {
            return false;
        }

        // The field of a status that has no body is a bool. Any other field holds the body.
        return success.Body is null ? field.ValueKind == JsonValueKind.True : field.ValueKind != JsonValueKind.Null;
    }

    /// <summary>Whether a file names a media type of its own that cannot stand in a header.</summary>
    private static bool HasInvalidMediaType(JsonElement file)
    {
        if (file.StringProperty(FileData.MediaTypeField) is not { } mediaType)
        {
            return false;
        }

        bool isPrintableAscii = !mediaType.AsSpan().ContainsAnyExceptInRange(' ', '~');
        return !isPrintableAscii || !MediaTypeHeaderValue.TryParse(mediaType, out _);
    }

    /// <summary>
    /// Appends a value in the reply's format, and gives its media type, which is empty if there is no body. A file that
    /// has a name also sets the header Content-Disposition.
    /// </summary>
    private static string AppendBody(PooledBuffer body, JsonElement value, BodyFormat? format, HttpResponse response)
    {
        if (format?.Kind == BodyKind.Json)
        {
            body.Append(JsonMarshal.GetRawUtf8Value(value));
            return format.MediaTypeToSend;
        }

        // A status may have no body at all. And unlike JSON, a text or a file has no way to spell null.
        if (format is null || value.ValueKind == JsonValueKind.Null)
        {
            return "";
        }

        if (format.Kind == BodyKind.Text)
        {
            body.Append(Encoding.UTF8.GetBytes(value.GetString()!));
            return BodyFormat.BareMediaType(format.MediaTypeToSend) + "; charset=utf-8";
        }

        // Only a file is left. Its JSON holds the bytes in Base64.
        body.Append(value.GetProperty(FileData.DataField).GetBytesFromBase64());
        if (value.StringProperty(FileData.FileNameField) is { } fileName)
        {
            OfferAsDownload(response, fileName);
        }

        return value.StringProperty(FileData.MediaTypeField) ?? format.MediaTypeToSend;
    }

    private static void OfferAsDownload(HttpResponse response, string fileName)
    {
        var disposition = new ContentDispositionHeaderValue("attachment");
        disposition.SetHttpFileName(fileName);
        response.Headers.ContentDisposition = disposition.ToString();
    }

    /// <summary>
    /// Treats a result that cannot be sent like an exception in the handler: it is logged, and is a 500.
    /// </summary>
    private static Task ReportHandlerMistakeAsync(HttpContext context, ServedAction served, string message)
    {
        // Explain logs the exception, and gives the error that the caller may see.
        WireError error = served.Explain(new InvalidOperationException(message), CancellationToken.None);
        return Responses.WriteProblemAsync(context, error, served.Action);
    }
}
