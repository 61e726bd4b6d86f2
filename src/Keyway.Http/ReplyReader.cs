using System.Buffers;
using System.Net.Http.Headers;
using System.Text.Json;

namespace Keyway.Http;

/// <summary>Makes sense of a whole response: as the action's result, as one of its errors, or as neither.</summary>
internal sealed class ReplyReader(ActionInfo action, HttpBinding binding)
{
    public Reply Read(HttpResponseMessage response, byte[] body)
    {
        int status = (int)response.StatusCode;
        string? type = response.Content.Headers.ContentType?.MediaType;
        bool isJson = type == BodyFormat.Json.MediaType || BodyFormat.IsJson(type);
        if (
            response.IsSuccessStatusCode
            && action.ItemType is null
            && Result(status, response.Content.Headers, body, isJson) is { } result
        )
        {
            return new Reply(result);
        }

        string? detail = null;
        if (!response.IsSuccessStatusCode && isJson && Problem.Read(body, out detail) is { } error)
        {
            return new Reply { Error = error with { Status = status } };
        }

        string answer = $"The server answered {action} with status {status} {response.ReasonPhrase}".TrimEnd();
        string said = detail is null ? "" : $" It says: {ErrorText.Tame(detail)}";
        if (
            !response.IsSuccessStatusCode
            && FailureOf(status, response.RequestMessage?.Method, isJson || body.Length == 0) is { } failure
        )
        {
            return new Reply
            {
                Error = new(ErrorKind.Failure, $"{answer}.{said}")
                {
                    Code = failure.Code,
                    Status = status,
                    Details = isJson ? Problem.Parse(body) : null,
                },
            };
        }

        // The framework's own middleware answers with a bare status.
        throw status switch
        {
            401 => new RefusedException(RefusalReason.Unauthenticated, $"{answer}.{said}"),
            403 => new RefusedException(RefusalReason.Forbidden, $"{answer}.{said}"),
            413 => new RefusedException(RefusalReason.TooLarge, $"{answer}.{said}"),
            429 => new RefusedException(RefusalReason.Busy, $"{answer}.{said}"),
            404 when body.Length == 0 => new UnknownActionException(
                $"{answer} and no body: either the BaseAddress is wrong, or the server",
                [],
                action.Name
            ),
            _ => new TransportException(
                TransportFault.BadReply,
                $"{answer} and {(body.Length == 0 ? "an empty body" : type ?? "a body of no stated type")}, which is not its result or one of its errors.{said}"
            )
            {
                Status = status,
            },
        };
    }

    // A page from a proxy is none of the failures that a range stands for. A reply to HEAD has only its status to go by.
    private FailureAttribute? FailureOf(int status, HttpMethod? method, bool mayBeOfRange) =>
        action
            .Failures.Where(failure =>
                failure.Match(status) >= (mayBeOfRange ? StatusMatch.Default : StatusMatch.Exact)
            )
            .MaxBy(failure => failure.Match(status))
        ?? (
            method == HttpMethod.Head
            && action.Failures.Where(failure => failure.Status == status).ToArray() is [var only]
                ? only
                : null
        );

    /// <summary>The result's JSON, or null if the reply is not one.</summary>
    private ReadOnlyMemory<byte>? Result(int status, HttpContentHeaders headers, byte[] body, bool isJson)
    {
        ReadOnlyMemory<byte> json = body.AsMemory(JsonText.MarkLength(body));
        Success? success = Array.Find(binding.Successes, candidate => candidate.Status == status)
            ?? Array.Find(binding.Successes, candidate => candidate.IsDefault);
        if (
            success is null
            || (success.Body?.Kind == BodyKind.Json && !(body.Length == 0 ? action.MayReturnNull : isJson))
        )
        {
            return null;
        }

        // Where nothing is expected, a page is likelier to be a login form than the handler's answer.
        if (success.IsPlain)
        {
            return success.Body is null && body.Length > 0 && headers.ContentType?.MediaType == "text/html"
                ? default(ReadOnlyMemory<byte>?)
                : json;
        }

        try
        {
            return Convert(success, headers, body, json.Span);
        }
        catch (Exception exception) when (exception is JsonException or InvalidDataException or ArgumentException)
        {
            throw new TransportException(
                TransportFault.BadReply,
                $"The reply to {action} cannot be read. {JsonText.Reason(exception)}",
                exception
            )
            {
                Status = status,
            };
        }
    }

    private static ReadOnlyMemory<byte> Convert(
        Success success,
        HttpContentHeaders headers,
        byte[] body,
        ReadOnlySpan<byte> json
    )
    {
        var output = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(output))
        {
            if (success.Field is not null)
            {
                writer.WriteStartObject();
                writer.WritePropertyName(success.Field);
            }

            switch (success.Body?.Kind)
            {
                case null:
                    writer.WriteBooleanValue(true);
                    break;
                case BodyKind.Json:
                    writer.WriteRawValue(json);
                    break;
                case { } kind:
                    RawBody.Write(
                        writer,
                        kind,
                        body,
                        headers.ContentType?.ToString(),
                        headers.ContentDisposition?.FileNameStar ?? headers.ContentDisposition?.FileName?.Trim('"')
                    );
                    break;
            }

            if (success.Field is not null)
            {
                writer.WriteEndObject();
            }
        }

        return output.WrittenMemory;
    }
}
