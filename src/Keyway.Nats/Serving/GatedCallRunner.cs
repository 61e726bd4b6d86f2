using System.Diagnostics;
using System.Runtime.CompilerServices;
using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>
/// Takes one received message through the <see cref="Gate"/> to its handler, inside a span of the sender's trace.
/// Calls, events and durable messages all reach their handlers this way.
/// </summary>
internal sealed class GatedCallRunner(Gate gate, JsonSettings json)
{
    /// <summary>Runs the call if the gate lets it in and its content is not too large. It never throws.</summary>
    /// <param name="action">The action that the message is for.</param>
    /// <param name="content">The message's payload, or null if the payload is empty.</param>
    /// <param name="headers">
    /// The message's headers, which may hold a trace context and the sender's own headers.
    /// </param>
    /// <param name="output">Gets the result's JSON. If it is null, the result is dropped.</param>
    /// <param name="cancellationToken">Cancels the handler.</param>
    /// <param name="enclosingSpan">The span that the call's own span belongs under, if it is not the sender's.</param>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public async ValueTask<CallOutcome> RunAsync(
        ServedAction action,
        PooledBuffer? content,
        NatsHeaders? headers,
        PooledBuffer? output,
        CancellationToken cancellationToken,
        Activity? enclosingSpan = null
    )
    {
        using ServerMeasurement? measurement = NatsTracing.StartMeasuring(action.Action, headers, enclosingSpan);

        // NATS does not say who sent a message, so only the sender's headers can prove a user.
        RemoteCaller caller = gate.CallerWith(user: null, SenderHeaders.Read(headers));
        Admission admission;
        try
        {
            admission = await gate.AdmitAsync(action, caller).ConfigureAwait(false);
        }
        catch (OperationCanceledException exception)
        {
            // The application's authorization check is given no cancellation token, so the worker cannot have cancelled
            // it. The exception means that the check itself failed, for example by a timeout of its own.
            gate.Logger.CheckFailed(exception, action.Action.Name);
            admission = Admission.Refused(WireError.Unexpected with { Cause = exception });
        }

        CallOutcome outcome;
        if (admission.Refusal is { } refusal)
        {
            outcome = CallOutcome.Failed(refusal);
        }
        else if (content?.Length > json.MaxMessageSize)
        {
            string reason = JsonText.TooLarge(json.MaxMessageSize);
            outcome = CallOutcome.Failed(WireError.Refused(RefusalReason.TooLarge, reason));
        }
        else
        {
            ReadOnlySpan<byte> bytes = content is null ? [] : content.Span;
            outcome = await admission
                .RunAsync(bytes, contentPointer: "", output, cancellationToken)
                .ConfigureAwait(false);
        }

        if (outcome.Error is { } error)
        {
            measurement?.MarkFailed(error);
        }

        return outcome;
    }
}
