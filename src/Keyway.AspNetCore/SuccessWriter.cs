using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using Keyway.Http;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;

namespace Keyway.AspNetCore;

/// <summary>Writes a result that picks its status, or that is not plain JSON.</summary>
internal static class SuccessWriter
{
    public static async Task WriteAsync(
        HttpContext context,
        PooledBuffer result,
        Success[] successes,
        ServedAction action
    )
    {
        using var document = JsonDocument.Parse(result.Memory, new JsonDocumentOptions { MaxDepth = int.MaxValue });
        JsonElement root = document.RootElement;
        Success[] set = Array.FindAll(successes, success =>
            success.Field is null
            || (
                root.ValueKind == JsonValueKind.Object
                && root.TryGetProperty(success.Field, out JsonElement own)
                && own.ValueKind != JsonValueKind.Null
                && (success.Body is not null || own.ValueKind == JsonValueKind.True)
            )
        );
        JsonElement body = set is [{ Field: { } field }] ? root.GetProperty(field) : root;
        BodyFormat? format =
            set is [var only] && (body.ValueKind != JsonValueKind.Null || only.Body?.Kind == BodyKind.Json)
                ? only.Body
                : null;
        string? ownType = format?.Kind == BodyKind.File ? body.StringProperty(FileData.MediaTypeField) : null;
        string? fault =
            set.Length != 1 ? $"A result with several statuses must have exactly one of them set, but has {set.Length}."
            : ownType is not null
            && !(MediaTypeHeaderValue.TryParse(ownType, out _) && !ownType.AsSpan().ContainsAnyExceptInRange(' ', '~'))
                ? "The file's MediaType is no media type."
            : null;
        if (fault is not null)
        {
            await Responses
                .WriteProblemAsync(
                    context,
                    action.Explain(new InvalidOperationException(fault), default),
                    action.Action
                )
                .ConfigureAwait(false);
            return;
        }

        using var bytes = PooledBuffer.Take();
        bytes.Append(
            format?.Kind switch
            {
                null => [],
                BodyKind.Json => JsonMarshal.GetRawUtf8Value(body),
                BodyKind.Text => Encoding.UTF8.GetBytes(body.GetString()!),
                _ => body.GetProperty(FileData.DataField).GetBytesFromBase64(),
            }
        );
        if (format?.Kind == BodyKind.File && body.StringProperty(FileData.FileNameField) is { } name)
        {
            var disposition = new ContentDispositionHeaderValue("attachment");
            disposition.SetHttpFileName(name);
            context.Response.Headers.ContentDisposition = disposition.ToString();
        }

        context.Response.Headers.XContentTypeOptions = "nosniff";
        string type =
            format?.Kind == BodyKind.Text
                ? BodyFormat.Bare(format.ConcreteType) + "; charset=utf-8"
                : ownType ?? format?.ConcreteType ?? "";
        await Responses.WriteAsync(context, bytes, set[0].Status, type).ConfigureAwait(false);
    }
}
