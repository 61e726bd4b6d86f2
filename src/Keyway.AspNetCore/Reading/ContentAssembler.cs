using System.Text.Json;
using Keyway.Http;
using Microsoft.AspNetCore.Http;

namespace Keyway.AspNetCore;

/// <summary>
/// Makes a content's JSON from a request whose body is not simply that JSON. For example, <c>GET /books/7?lang=en</c>
/// becomes <c>{"id":7,"lang":"en"}</c>. The serializer then judges that JSON, as it does on every transport.
/// This class picks the way for each kind of body, and reports what cannot be read.
/// </summary>
internal sealed class ContentAssembler(HttpBinding binding, JsonContract contract)
{
    private readonly AssembledContentWriter _contentWriter = new(binding);
    private readonly JsonBodySplicer _splicer = new(binding, contract);

    /// <summary>
    /// Replaces the body in a buffer with the content's JSON. Gives null, or the error if the request is malformed.
    /// </summary>
    public ValueTask<WireError?> AssembleAsync(HttpRequest request, PooledBuffer body)
    {
        // An empty body counts if the request names its type: it is then an empty form, text or file.
        bool isAbsent = body.Length == 0 && request.ContentType is null;
        if (binding.Body is { IsForm: true } && !isAbsent)
        {
            return AssembleAsync(request, ParseFormAsync(request, body), body);
        }

        try
        {
            if (binding.Body?.Kind == BodyKind.Json && !JsonText.IsBlank(body.Span))
            {
                using PooledBuffer values = Write(request, ParsedBody.Absent);
                return new(_splicer.Splice(body, values));
            }

            bool hasBytes = binding.Body?.Kind is BodyKind.Text or BodyKind.File && !isAbsent;
            Replace(body, request, hasBytes ? ParsedBody.OfBytes(body.Memory) : ParsedBody.Absent);
            return default;
        }
        catch (Exception exception) when (MeansMalformedRequest(exception))
        {
            return new(RequestErrorWording.Unreadable(exception));
        }
    }

    /// <summary>Fills a buffer with the content's JSON, once the body is parsed. Gives null, or the error.</summary>
    public async ValueTask<WireError?> AssembleAsync(
        HttpRequest request,
        ValueTask<ParsedBody> parsing,
        PooledBuffer content
    )
    {
        try
        {
            Replace(content, request, await parsing.ConfigureAwait(false));
            return null;
        }
        catch (RefusedException refused)
        {
            return WireError.Refused(refused.Reason, refused.Message);
        }
        catch (Exception exception) when (MeansMalformedRequest(exception))
        {
            return RequestErrorWording.Unreadable(exception);
        }
    }

    private async ValueTask<ParsedBody> ParseFormAsync(HttpRequest request, PooledBuffer body) =>
        ParsedBody.OfForm(await PostedForm.ReadAsync(binding, request.ContentType, body.Memory).ConfigureAwait(false));

    private void Replace(PooledBuffer content, HttpRequest request, ParsedBody body)
    {
        using PooledBuffer written = Write(request, body);
        content.SwapWith(written);
    }

    private PooledBuffer Write(HttpRequest request, ParsedBody body)
    {
        var json = PooledBuffer.Take();
        var state = (ContentWriter: _contentWriter, Request: request, Body: body);
        json.AppendJson(contract, state, static (writer, state) =>
            state.ContentWriter.Write(writer, state.Request, state.Body)
        );
        return json;
    }

    private static bool MeansMalformedRequest(Exception exception) =>
        exception
            is JsonException
                or InvalidOperationException
                or InvalidDataException
                or IOException
                or InvalidMessageException;
}
