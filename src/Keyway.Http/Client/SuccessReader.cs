using System.Buffers;
using System.Net;
using System.Net.Http.Headers;
using System.Text.Json;

namespace Keyway.Http;

/// <summary>
/// Turns a response with a status of success into the JSON of the action's result. Usually the body already is that
/// JSON. A text or a file is converted. A response that stands for one field of the result is wrapped in an object,
/// such as <c>{"created": body}</c>.
/// </summary>
internal sealed class SuccessReader(ActionInfo action, HttpBinding binding)
{
    /// <summary>Gives the result's JSON, or false if the response is none that the action declares.</summary>
    /// <exception cref="TransportException">The response is a declared one, but its body cannot be read.</exception>
    public bool TryRead(BufferedResponse response, out ReadOnlyMemory<byte> json)
    {
        SuccessResponse? success = FindSuccess(response.Status);
        if (success is null || !BodyFits(success, response))
        {
            json = default;
            return false;
        }

        // "Plain" means that the body already is the whole result's JSON, or that there is no result.
        json = success.IsPlain ? response.Json : ConvertToJson(success, response);
        json = AddHeaders(json, response.Message);
        return true;
    }

    /// <summary>Whether a response's body is a streamed file, which must be left for the caller to read.</summary>
    public bool IsDownload(HttpResponseMessage response)
    {
        if (!response.IsSuccessStatusCode || FindSuccess((int)response.StatusCode)?.Body?.Kind != BodyKind.StreamedFile)
        {
            return false;
        }

        // A file has no way to spell null, so null is no body of no type.
        bool isNull = response.Content.Headers is { ContentType: null, ContentLength: 0 } && action.MayReturnNull;
        return !isNull;
    }

    /// <summary>Gives the JSON of a result that refers to a download.</summary>
    public ReadOnlyMemory<byte> ReadDownload(HttpResponseMessage response, Stream body, AttachedFiles files)
    {
        HttpContentHeaders headers = response.Content.Headers;
        var file = new StreamedFile(body, headers.ContentType?.ToString(), FileNameOf(headers));
        SuccessResponse success = FindSuccess((int)response.StatusCode)!;
        return AddHeaders(WriteResult(success, writer => files.WriteReferenceToReceived(writer, file)), response);
    }

    /// <summary>
    /// The declared response with this status, or else the one that stands for all unlisted statuses.
    /// </summary>
    private SuccessResponse? FindSuccess(int status)
    {
        foreach (SuccessResponse success in binding.Successes)
        {
            if (success.Status == status)
            {
                return success;
            }
        }

        // Any streamed file can be asked for in part, so its action need not list that status.
        SuccessResponse? ofRange =
            status == (int)HttpStatusCode.PartialContent
                ? Array.Find(binding.Successes, success => success.Body?.Kind == BodyKind.StreamedFile)
                : null;
        return ofRange ?? Array.Find(binding.Successes, success => success.IsDefault);
    }

    private bool BodyFits(SuccessResponse success, BufferedResponse response)
    {
        if (success.Body?.Kind == BodyKind.Json)
        {
            return response.IsEmpty ? action.MayReturnNull || MayComeInHeadersAlone(success) : response.IsJson;
        }

        // An action with no result ignores the body, unless the body is a web page. A page is more likely to be a login
        // form than the handler's answer, so it does not count as success.
        bool expectsNothing = success is { Field: null, Body: null };
        if (expectsNothing)
        {
            return response.IsEmpty || response.MediaType != "text/html";
        }

        return true;
    }

    private bool MayComeInHeadersAlone(SuccessResponse success) =>
        success.Field is null && binding.ResultHeaders.Length > 0;

    private ReadOnlyMemory<byte> AddHeaders(ReadOnlyMemory<byte> json, HttpResponseMessage response)
    {
        if (binding.ResultHeaders.Length == 0)
        {
            return json;
        }

        bool isNull =
            json.IsEmpty && action.MayReturnNull && !ResponseHeaderReader.HasAny(binding.ResultHeaders, response);
        try
        {
            return isNull ? json : ResponseHeaderReader.AddHeaders(json, binding.ResultHeaders, response);
        }
        catch (Exception exception) when (MeansUnreadable(exception))
        {
            throw Unreadable(response, exception);
        }
    }

    private ReadOnlyMemory<byte> ConvertToJson(SuccessResponse success, BufferedResponse response)
    {
        try
        {
            return WriteResult(success, writer => WriteBody(writer, success.Body, response));
        }
        catch (Exception exception) when (MeansUnreadable(exception))
        {
            throw Unreadable(response.Message, exception);
        }
    }

    private static bool MeansUnreadable(Exception exception) =>
        exception is JsonException or InvalidDataException or ArgumentException or InvalidOperationException;

    private TransportException Unreadable(HttpResponseMessage response, Exception cause)
    {
        string message = $"The reply to {action} cannot be read. {JsonText.Reason(cause)}";
        return new TransportException(TransportFault.BadReply, message, cause) { Status = (int)response.StatusCode };
    }

    private static ReadOnlyMemory<byte> WriteResult(SuccessResponse success, Action<Utf8JsonWriter> writeBody)
    {
        var output = new ArrayBufferWriter<byte>();
        using var writer = new Utf8JsonWriter(output);
        if (success.Field is null)
        {
            writeBody(writer);
        }
        else
        {
            writer.WriteStartObject();
            writer.WritePropertyName(success.Field);
            writeBody(writer);
            writer.WriteEndObject();
        }

        writer.Flush();
        return output.WrittenMemory;
    }

    private static void WriteBody(Utf8JsonWriter writer, BodyFormat? format, BufferedResponse response)
    {
        // A status without a body, such as 204, stands for a bool field of the result. The field is true when that
        // status arrives.
        if (format is null)
        {
            writer.WriteBooleanValue(true);
            return;
        }

        if (format.Kind == BodyKind.Json)
        {
            writer.WriteRawValue(response.Json.Span);
            return;
        }

        // Any other streamed file is read by ReadDownload.
        if (format.Kind == BodyKind.StreamedFile)
        {
            writer.WriteNullValue();
            return;
        }

        HttpContentHeaders headers = response.Message.Content.Headers;
        NonJsonBody.WriteAsJson(
            writer,
            format.Kind,
            response.Body,
            headers.ContentType?.ToString(),
            FileNameOf(headers)
        );
    }

    // FileNameStar is the header's "filename*". It can hold any character, so it is preferred.
    private static string? FileNameOf(HttpContentHeaders headers) =>
        headers.ContentDisposition?.FileNameStar ?? headers.ContentDisposition?.FileName?.Trim('"');
}
