using System.Buffers;
using System.Security.Cryptography;
using System.Text;
using Keyway.Http;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace Keyway.AspNetCore;

/// <summary>Receives messages that another system posts. Nothing of a body is parsed before its signature holds.</summary>
internal sealed class WebhookEndpoint<TSchema>
    where TSchema : ISchema<TSchema>
{
    private readonly Gate _gate;
    private readonly WebhookOptions _options;
    private readonly MessageReader<TSchema> _reader;
    private readonly byte[]? _secret;

    public WebhookEndpoint(Gate gate, WebhookOptions options)
    {
        if (string.IsNullOrEmpty(options.Secret) && !options.AllowUnsigned)
        {
            throw new ArgumentException(
                "A webhook needs a Secret. To receive unsigned deliveries, set AllowUnsigned.",
                nameof(options)
            );
        }

        if (options.Format.HasOutsideName != (options.NameHeader is not null))
        {
            throw new ArgumentException(
                options.NameHeader is null
                    ? "The format takes the name from outside the body, so set NameHeader."
                    : "NameHeader is set, but the format has the name in the body. Use MessageFormat.NameFromOutside; for GitHub's deliveries, with \"/action\".",
                nameof(options)
            );
        }

        _gate = gate;
        _options = options;
        _reader = new(new SchemaCodec<TSchema>(options.Json.ContractOf<TSchema>()), options.Format);
        _secret = string.IsNullOrEmpty(options.Secret) ? null : Encoding.UTF8.GetBytes(options.Secret);
    }

    public async Task HandleAsync(HttpContext context)
    {
        using var body = PooledBuffer.Take();
        if (
            !await RequestBody
                .TryReadAsync(context, body, _options.Json.MaxMessageSize, BodyFormat.Json)
                .ConfigureAwait(false)
        )
        {
            return;
        }

        if (_secret is not null && !IsSigned(body.Span, context.Request.Headers[_options.SignatureHeader].ToString()))
        {
            await TurnAwayAsync(
                    context,
                    WireError.Refused(
                        RefusalReason.Unauthenticated,
                        $"{_options.SignatureHeader} is missing or does not match the body."
                    )
                )
                .ConfigureAwait(false);
            return;
        }

        Memory<byte> json = body.Memory[JsonText.MarkLength(body.Span)..];
        string? name = _options.NameHeader is null ? null : context.Request.Headers[_options.NameHeader].ToString();
        KeywayException? fault = _reader.Locate(json.Span, name, out Key<TSchema>? key, out Range content);
        if (fault is InvalidMessageException)
        {
            await TurnAwayAsync(
                    context,
                    new(
                        ErrorKind.InvalidMessage,
                        name is ""
                            ? $"The header {_options.NameHeader}, which holds the name, is missing."
                            : fault.Message
                    )
                )
                .ConfigureAwait(false);
            return;
        }

        // Senders add kinds of message all the time, and switch a webhook off if it keeps failing.
        if (key is not { ItemType: null } || _gate.Find(Encoding.UTF8.GetBytes(key.Name)) is not { } action)
        {
            if (_gate.Logger.IsEnabled(LogLevel.Information))
            {
                string reason = fault?.Message ?? $"{key} is a stream or is kept in process.";
                _gate.Logger.DeliveryPassedOver(reason);
            }

            context.Response.StatusCode = StatusCodes.Status202Accepted;
            return;
        }

        using var result = PooledBuffer.Take();
        Admission admission = await _gate.AdmitAsync(action, new WebhookCaller(context)).ConfigureAwait(false);
        WireError? refusal = admission.Refusal;
        CallOutcome outcome = await admission
            .RunAsync(json.Span[content], _options.Format.Content, result, context.RequestAborted)
            .ConfigureAwait(false);
        if (refusal is { Reason: RefusalReason.Unauthenticated } && _secret is not null && !action.IsGuarded)
        {
            _gate.Logger.NotHandled(
                $"{key}: The signature holds, but the application's policy asks for a user as well. If the signature is enough, call AllowAnonymous() on MapWebhook."
            );
        }
        else if (outcome.Error is { Kind: not ErrorKind.Unexpected } error)
        {
            _gate.Logger.Unheard(key.Name, error);
        }

        await Responses
            .WriteAsync(
                context,
                outcome,
                result,
                key,
                result.Length == 0 ? StatusCodes.Status204NoContent : StatusCodes.Status200OK
            )
            .ConfigureAwait(false);
    }

    // The reply goes to another party's system, so the log is all that the receiver's owner sees.
    private Task TurnAwayAsync(HttpContext context, WireError error)
    {
        _gate.Logger.DeliveryPassedOver(error.Message);
        return Responses.WriteProblemAsync(context, error, action: null);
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
        bool isDecoded =
            text.Length == expected.Length * 2
                ? Convert.FromHexString(text, given, out _, out int length) == OperationStatus.Done
                : Convert.TryFromBase64Chars(text, given, out length);
        return isDecoded && CryptographicOperations.FixedTimeEquals(given[..length], expected);
    }
}
