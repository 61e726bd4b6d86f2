using System.Text;
using Keyway.Http;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace Keyway.AspNetCore;

/// <summary>
/// Receives the messages that another system posts to a webhook. For each delivery it checks the signature, finds the
/// action that the message names, and runs that action through the gate. A body is not parsed until its signature
/// has been verified. Failures are also logged, because only the other system sees the reply.
/// </summary>
internal sealed class WebhookEndpoint<TSchema>
    where TSchema : ISchema<TSchema>
{
    private readonly Gate _gate;
    private readonly WebhookOptions _options;
    private readonly MessageReader<TSchema> _reader;

    // Null if the options allow unsigned deliveries and have no secret.
    private readonly WebhookSignature? _signature;

    /// <exception cref="ArgumentException">The options have no secret, or do not fit each other.</exception>
    public WebhookEndpoint(Gate gate, WebhookOptions options)
    {
        WebhookOptionRules.ThrowIfBroken(options);
        _gate = gate;
        _options = options;
        var codec = new SchemaCodec<TSchema>(options.Json.ContractOf<TSchema>());
        _reader = new MessageReader<TSchema>(codec, options.Format);
        _signature = string.IsNullOrEmpty(options.Secret) ? null : new WebhookSignature(options);
    }

    public async Task HandleAsync(HttpContext context)
    {
        using var body = PooledBuffer.Take();
        int maxSize = _options.Json.MaxMessageSize;
        if (!await RequestBody.TryReadAsync(context, body, maxSize, BodyFormat.Json).ConfigureAwait(false))
        {
            return;
        }

        if (_signature?.FindFault(context, body.Span) is { } fault)
        {
            // What the sender lacks is a signature, so the application's authentication schemes are not named.
            context.Response.Headers.WWWAuthenticate = "Signature";
            await RefuseAsync(context, WireError.Refused(RefusalReason.Unauthenticated, fault)).ConfigureAwait(false);
            return;
        }

        int byteOrderMarkLength = JsonText.MarkLength(body.Span);
        await DeliverAsync(context, body.Memory[byteOrderMarkLength..]).ConfigureAwait(false);
    }

    /// <summary>Finds the action that a message names, and runs it if this receiver can.</summary>
    private Task DeliverAsync(HttpContext context, ReadOnlyMemory<byte> message)
    {
        string? nameFromHeader = ReadNameHeader(context.Request);
        KeywayException? fault = _reader.Locate(message.Span, nameFromHeader, out Key<TSchema>? key, out Range content);
        if (fault is InvalidMessageException)
        {
            string reason = nameFromHeader is ""
                ? $"The header {_options.NameHeader}, which holds the name, is missing."
                : fault.Message;
            return RefuseAsync(context, new WireError(ErrorKind.InvalidMessage, reason));
        }

        if (FindReceivableAction(key) is not { } served)
        {
            PassOver(context, key, fault);
            return Task.CompletedTask;
        }

        return RunAsync(context, served, message[content]);
    }

    /// <summary>
    /// Reads the action's name from its header. Gives null if the format has the name in the body, and an empty text if
    /// the header is missing.
    /// </summary>
    private string? ReadNameHeader(HttpRequest request) =>
        _options.NameHeader is null ? null : request.Headers[_options.NameHeader].ToString();

    /// <summary>Gives null if the name was unknown, or if the action is a stream or is kept in process.</summary>
    private ServedAction? FindReceivableAction(Key<TSchema>? key)
    {
        if (key is null || key.ItemType is not null)
        {
            return null;
        }

        return _gate.Find(Encoding.UTF8.GetBytes(key.Name));
    }

    private async Task RunAsync(HttpContext context, ServedAction served, ReadOnlyMemory<byte> content)
    {
        using var result = PooledBuffer.Take();
        using var caller = new WebhookCaller(context);
        Admission admission = await _gate.AdmitAsync(served, caller).ConfigureAwait(false);

        // If the gate has refused the call, nothing runs, and the refusal is the outcome's error.
        CallOutcome outcome = await admission
            .RunAsync(content.Span, contentPointer: _options.Format.Content, result, context.RequestAborted)
            .ConfigureAwait(false);
        if (outcome.Error is { } error)
        {
            LogError(served, admission, error);
            await Responses.WriteCallErrorAsync(context, error, served.Action).ConfigureAwait(false);
            return;
        }

        int status = result.Length == 0 ? StatusCodes.Status204NoContent : StatusCodes.Status200OK;
        await Responses.WriteAsync(context, result, status).ConfigureAwait(false);
    }

    private void LogError(ServedAction served, Admission admission, WireError error)
    {
        bool lacksUser = admission.Refusal is { Reason: RefusalReason.Unauthenticated };

        // The action has no [Authorize] in force, so the demand for a user comes from the application's own policy.
        bool isRefusedByApplicationPolicy = lacksUser && !served.IsGuarded;
        if (isRefusedByApplicationPolicy && _signature is not null)
        {
            _gate.Logger.NotHandled(
                $"{served.Action}: The signature holds, but the application's policy asks for a user as well. "
                    + "If the signature is enough, call AllowAnonymous() on MapWebhook."
            );
            return;
        }

        // An unexpected error has been logged already, with its exception.
        if (error.Kind != ErrorKind.Unexpected)
        {
            _gate.Logger.Unheard(served.Action.Name, error);
        }
    }

    /// <summary>
    /// Answers 202 to a delivery without running anything. An error would do harm: senders add new kinds of message all
    /// the time, and they switch off a webhook that keeps failing.
    /// </summary>
    private void PassOver(HttpContext context, Key<TSchema>? key, KeywayException? unknownName)
    {
        if (_gate.Logger.IsEnabled(LogLevel.Information))
        {
            string reason = unknownName?.Message ?? $"{key} is a stream or is kept in process.";
            _gate.Logger.DeliveryPassedOver(reason);
        }

        context.Response.StatusCode = StatusCodes.Status202Accepted;
    }

    private Task RefuseAsync(HttpContext context, WireError error)
    {
        _gate.Logger.DeliveryPassedOver(error.Message);
        return Responses.WriteProblemAsync(context, error, action: null);
    }
}
