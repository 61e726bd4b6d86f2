using System.Buffers;
using System.Security.Cryptography;
using System.Text;
using Keyway.Http;
using Microsoft.AspNetCore.Http;

namespace Keyway.AspNetCore;

/// <summary>Receives messages that another system posts. Nothing of a body is parsed before its signature holds.</summary>
internal sealed class WebhookEndpoint<TSchema>
    where TSchema : ISchema<TSchema>
{
    private readonly SchemaServer _server;
    private readonly WebhookOptions _options;
    private readonly MessageReader<TSchema> _reader;
    private readonly byte[]? _secret;

    public WebhookEndpoint(SchemaServer server, WebhookOptions options)
    {
        if (string.IsNullOrEmpty(options.Secret) && !options.AllowUnsigned)
        {
            throw new ArgumentException("A webhook needs a Secret. To receive unsigned deliveries, set AllowUnsigned.", nameof(options));
        }

        if (options.Format.HasOutsideName != (options.NameHeader is not null))
        {
            throw new ArgumentException("NameHeader and a format made by MessageFormat.NameFromOutside go together.", nameof(options));
        }

        (_server, _options) = (server, options);
        _reader = new(new SchemaCodec<TSchema>(options.Json.ContractOf<TSchema>()), options.Format);
        _secret = string.IsNullOrEmpty(options.Secret) ? null : Encoding.UTF8.GetBytes(options.Secret);
    }

    public async Task HandleAsync(HttpContext context)
    {
        using var body = PooledBuffer.Take();
        if (!await RequestBody.TryReadAsync(context, body, _options.Json.MaxMessageSize, BodyFormat.Json).ConfigureAwait(false))
        {
            return;
        }

        if (_secret is not null && !IsSigned(body.Span, context.Request.Headers[_options.SignatureHeader].ToString()))
        {
            await Responses.WriteProblemAsync(context, WireError.Refused(RefusalReason.Unauthenticated, $"{_options.SignatureHeader} is missing or does not match the body."), action: null).ConfigureAwait(false);
            return;
        }

        Memory<byte> json = body.Memory[JsonText.MarkLength(body.Span)..];
        string? name = _options.NameHeader is null ? null : context.Request.Headers[_options.NameHeader].ToString();
        if (_reader.Locate(json.Span, name, out Key<TSchema>? key, out Range content) is InvalidMessageException invalid)
        {
            await Responses.WriteProblemAsync(context, new(ErrorKind.InvalidMessage, invalid.Message), action: null).ConfigureAwait(false);
            return;
        }

        // Senders add kinds of message all the time, and switch a webhook off if it keeps failing.
        if (key is not { ItemType: null } || _server.Find(Encoding.UTF8.GetBytes(key.Name)) is not { } action)
        {
            context.Response.StatusCode = StatusCodes.Status202Accepted;
            return;
        }

        using var result = PooledBuffer.Take();
        Served served = await new ActionAuthorizer(context).CheckAsync(key).ConfigureAwait(false) is { } refusal
            ? new(refusal)
            : await action.ServeAsync(json.Span[content], _options.Format.Content, result, ActionEndpoint.ScopeOf(context, action), context.RequestAborted).ConfigureAwait(false);
        await Responses.WriteAsync(context, served, result, key, result.Length == 0 ? StatusCodes.Status204NoContent : StatusCodes.Status200OK).ConfigureAwait(false);
    }

    private bool IsSigned(ReadOnlySpan<byte> body, string header)
    {
        if (!header.StartsWith(_options.SignaturePrefix, StringComparison.Ordinal))
        {
            return false;
        }

        byte[] expected = CryptographicOperations.HmacData(_options.SignatureHash, _secret, body);
        ReadOnlySpan<char> text = header.AsSpan(_options.SignaturePrefix.Length);
        Span<byte> given = stackalloc byte[expected.Length];
        bool isDecoded = text.Length == expected.Length * 2
            ? Convert.FromHexString(text, given, out _, out int length) == OperationStatus.Done
            : Convert.TryFromBase64Chars(text, given, out length);
        return isDecoded && CryptographicOperations.FixedTimeEquals(given[..length], expected);
    }
}
