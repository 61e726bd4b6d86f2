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
/// then the field that is set chooses the status and is the body. Fields marked <c>[InHeader]</c> become headers.
/// </summary>
internal sealed class DeclaredReplyWriter(ServedAction served, HttpBinding binding)
{
    // No limit on depth is needed: the serializer has just written the result's JSON, within its own limit.
    private static readonly JsonDocumentOptions AnyDepth = new() { MaxDepth = int.MaxValue };

    /// <summary>Writes the reply that a result chooses.</summary>
    /// <param name="context">The request to answer.</param>
    /// <param name="resultJson">The handler's result. Every result arrives as JSON, even a text or a file.</param>
    /// <param name="files">The streamed files that the JSON refers to, if the action has any.</param>
    public async Task WriteAsync(HttpContext context, PooledBuffer resultJson, AttachedFiles? files)
    {
        using var document = JsonDocument.Parse(resultJson.Memory, AnyDepth);
        JsonElement result = document.RootElement;
        SuccessResponse[] chosen = Array.FindAll(binding.Successes, candidate => IsChosen(candidate, result));
        if (chosen is not [var success])
        {
            string count =
                $"A result with several statuses must have exactly one of them set, but has {chosen.Length}.";
            await ReportHandlerMistakeAsync(context, count).ConfigureAwait(false);
            return;
        }

        JsonElement value = success.Field is null ? result : result.GetProperty(success.Field);
        bool isDownload = success.Body?.Kind == BodyKind.StreamedFile && value.ValueKind != JsonValueKind.Null;
        StreamedFile? download = isDownload ? files!.TakeToSend(value) : null;
        string? mistake = FindMistake(success, value, download, files)
            ?? WriteHeaders(context.Response, success, result);
        if (mistake is not null)
        {
            await ReportHandlerMistakeAsync(context, mistake).ConfigureAwait(false);
            return;
        }

        // A browser must not guess the type from the bytes, or it could run a text or a file as a page or a script.
        context.Response.Headers.XContentTypeOptions = "nosniff";
        if (download is not null)
        {
            Responses.SetStatusUnlessChosen(context.Response, success.Status);
            await DownloadWriter.WriteAsync(context, download, success.Body!, served).ConfigureAwait(false);
            return;
        }

        using var body = PooledBuffer.Take();
        string mediaType = AppendBody(body, value, binding.HasBody(success) ? success.Body : null, context.Response);
        await Responses.WriteAsync(context, body, success.Status, mediaType).ConfigureAwait(false);
    }

    private static string? FindMistake(
        SuccessResponse success,
        JsonElement value,
        StreamedFile? download,
        AttachedFiles? files
    )
    {
        if (files is { HasUntaken: true })
        {
            return StreamedFileJson.WhereStreamsTravel;
        }

        bool isFileData = success.Body?.Kind == BodyKind.File;
        string? mediaType = isFileData ? value.StringProperty(FileData.MediaTypeField) : download?.MediaType;
        return mediaType is null || CanStandInHeader(mediaType) ? null : "The file's MediaType is no media type.";
    }

    /// <summary>Sets the result's headers. Gives null, or the handler's mistake if a value would be lost.</summary>
    private string? WriteHeaders(HttpResponse response, SuccessResponse success, JsonElement result)
    {
        bool bodyHasValuesToo = success.Field is null && binding.HasBody(success);
        foreach (BoundValue header in ResponseHeaderWriter.Write(response, binding.ResultHeaders, result))
        {
            string mistake =
                $"The header {header.Name} cannot hold the result's {header.Field}. "
                + "A header takes only printable ASCII, with no space at either end and no comma within a list's item.";
            if (!bodyHasValuesToo)
            {
                return mistake;
            }

            served.Logger.HeaderLeftOut(served.Action.Name, mistake);
        }

        return null;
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

    private static bool CanStandInHeader(string mediaType)
    {
        bool isPrintableAscii = !mediaType.AsSpan().ContainsAnyExceptInRange(' ', '~');
        return isPrintableAscii && MediaTypeHeaderValue.TryParse(mediaType, out _);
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
    private Task ReportHandlerMistakeAsync(HttpContext context, string message)
    {
        // Explain logs the exception, and gives the error that the caller may see.
        WireError error = served.Explain(new InvalidOperationException(message), CancellationToken.None);
        return Responses.WriteProblemAsync(context, error, served.Action);
    }
}
