using System.Buffers;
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
        return true;
    }

    /// <summary>
    /// The declared response with this status, or else the one that stands for all unlisted statuses.
    /// </summary>
    private SuccessResponse? FindSuccess(int status)
    {
        SuccessResponse? exact = Array.Find(binding.Successes, success => success.Status == status);
        return exact ?? Array.Find(binding.Successes, success => success.IsDefault);
    }

    private bool BodyFits(SuccessResponse success, BufferedResponse response)
    {
        if (success.Body?.Kind == BodyKind.Json)
        {
            return response.IsEmpty ? action.MayReturnNull : response.IsJson;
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

    private ReadOnlyMemory<byte> ConvertToJson(SuccessResponse success, BufferedResponse response)
    {
        try
        {
            var output = new ArrayBufferWriter<byte>();
            using (var writer = new Utf8JsonWriter(output))
            {
                WriteResult(writer, success, response);
            }

            return output.WrittenMemory;
        }
        catch (Exception exception) when (exception is JsonException or InvalidDataException or ArgumentException)
        {
            string message = $"The reply to {action} cannot be read. {JsonText.Reason(exception)}";
            throw new TransportException(TransportFault.BadReply, message, exception) { Status = response.Status };
        }
    }

    private static void WriteResult(Utf8JsonWriter writer, SuccessResponse success, BufferedResponse response)
    {
        if (success.Field is null)
        {
            WriteBody(writer, success.Body, response);
            return;
        }

        writer.WriteStartObject();
        writer.WritePropertyName(success.Field);
        WriteBody(writer, success.Body, response);
        writer.WriteEndObject();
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

        HttpContentHeaders headers = response.Message.Content.Headers;
        string? mediaType = headers.ContentType?.ToString();

        // FileNameStar is the header's "filename*". It can hold any character, so it is preferred.
        string? fileName = headers.ContentDisposition?.FileNameStar ?? headers.ContentDisposition?.FileName?.Trim('"');
        NonJsonBody.WriteAsJson(writer, format.Kind, response.Body, mediaType, fileName);
    }
}
