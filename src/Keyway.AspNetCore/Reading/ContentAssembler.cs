using System.Text.Json;
using Keyway.Http;
using Microsoft.AspNetCore.Http;

namespace Keyway.AspNetCore;

/// <summary>
/// Makes a content's JSON from a request whose body is not simply that JSON. For example, <c>GET /books/7?lang=en</c>
/// becomes <c>{"id":7,"lang":"en"}</c>. The serializer then judges that JSON, as it does on every transport.
/// This class parses the body and reports what cannot be read. <see cref="AssembledContentWriter"/> writes the JSON.
/// </summary>
internal sealed class ContentAssembler(HttpBinding binding, JsonContract contract)
{
    private readonly AssembledContentWriter _contentWriter = new(binding);

    /// <summary>Appends the content's JSON to a buffer. Gives null, or the error if the request is malformed.</summary>
    public async ValueTask<WireError?> AssembleAsync(HttpRequest request, PooledBuffer body, PooledBuffer content)
    {
        try
        {
            if (binding.Body?.Kind == BodyKind.Json)
            {
                return AssembleWithJsonBody(request, body.Memory, content);
            }

            ParsedBody parsed = await ParseOtherBodyAsync(request, body.Memory).ConfigureAwait(false);
            Append(content, request, parsed);
            return null;
        }
        catch (Exception exception) when (MeansMalformedRequest(exception))
        {
            return RequestErrorWording.Unreadable(exception);
        }
    }

    private WireError? AssembleWithJsonBody(HttpRequest request, ReadOnlyMemory<byte> body, PooledBuffer content)
    {
        if (JsonText.IsBlank(body.Span))
        {
            Append(content, request, ParsedBody.Absent);
            return null;
        }

        int byteOrderMarkLength = JsonText.MarkLength(body.Span);
        var options = new JsonDocumentOptions { MaxDepth = contract.ReaderOptions.MaxDepth };
        using var document = JsonDocument.Parse(body[byteOrderMarkLength..], options);

        // With RestIsBody, the body supplies the fields that are not in the URL, a header or a cookie. Only an object
        // has fields.
        JsonValueKind kind = document.RootElement.ValueKind;
        if (binding.RestIsBody && kind != JsonValueKind.Object)
        {
            return RequestErrorWording.BodyIsNoObject(kind);
        }

        Append(content, request, ParsedBody.OfJson(document.RootElement));
        return null;
    }

    /// <summary>Parses the body of a route that takes a form, a text, a file or no body.</summary>
    private ValueTask<ParsedBody> ParseOtherBodyAsync(HttpRequest request, ReadOnlyMemory<byte> body)
    {
        // An empty body counts if the request names its type: it is then an empty form, text or file.
        if (binding.Body is null || (body.IsEmpty && request.ContentType is null))
        {
            return ValueTask.FromResult(ParsedBody.Absent);
        }

        if (binding.Body.Kind is BodyKind.Form or BodyKind.Multipart)
        {
            return ParseFormAsync(request, body);
        }

        return ValueTask.FromResult(ParsedBody.OfBytes(body));
    }

    private async ValueTask<ParsedBody> ParseFormAsync(HttpRequest request, ReadOnlyMemory<byte> body)
    {
        PostedForm form = await PostedForm.ReadAsync(binding, request.ContentType, body).ConfigureAwait(false);
        return ParsedBody.OfForm(form);
    }

    private void Append(PooledBuffer content, HttpRequest request, ParsedBody body)
    {
        var state = (ContentWriter: _contentWriter, Request: request, Body: body);
        content.AppendJson(contract, state, static (writer, state) =>
            state.ContentWriter.Write(writer, state.Request, state.Body)
        );
    }

    private static bool MeansMalformedRequest(Exception exception) =>
        exception is JsonException or InvalidOperationException or InvalidDataException or IOException;
}
