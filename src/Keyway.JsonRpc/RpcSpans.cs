using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace Keyway.JsonRpc;

/// <summary>Adds what OpenTelemetry's conventions for JSON-RPC ask for to the telemetry of a call.</summary>
internal static class RpcSpans
{
    /// <summary>Starts to measure a received call. Gives null if it is no call, or nobody listens.</summary>
    /// <param name="message">The call.</param>
    /// <param name="action">The action that is called, or null if the method is no action.</param>
    public static ServerMeasurement? MeasureReceived(RpcMessage message, ServedAction? action)
    {
        ServerMeasurement? measurement = action is null
            ? MeasureUnknown(message)
            : ServerMeasurement.Start(
                action.Action,
                JsonRpcConnection.SystemName,
                message.TraceParent,
                message.TraceState
            );
        if (measurement?.Span is { IsAllDataRequested: true } span)
        {
            Describe(span, message.IdText);
        }

        return measurement;
    }

    /// <summary>Notes the error of a received call. A notification gets no response, and so has no code.</summary>
    public static void MarkFailed(ServerMeasurement? measurement, RpcMessage message, RpcError? error)
    {
        if (measurement is not null && error?.Cause is { } cause)
        {
            string? code = message.IsNotification ? null : error.Code.ToString(CultureInfo.InvariantCulture);
            measurement.MarkFailed(cause, code);
        }
    }

    /// <summary>Adds to the span of the call that is being sent, if that span is recorded.</summary>
    /// <param name="action">The action that is called.</param>
    /// <param name="id">The request's id, or null for a notification.</param>
    public static void DescribeSent(ActionInfo action, long? id)
    {
        if (!Telemetry.Source.HasListeners())
        {
            return;
        }

        // Middleware may have started activities of its own inside the call's span.
        Activity? span = Activity.Current;
        while (span is not null && span.Source != Telemetry.Source)
        {
            span = span.Parent;
        }

        if (span is { Kind: ActivityKind.Client, IsAllDataRequested: true } && span.OperationName == action.Name)
        {
            Describe(span, id?.ToString(CultureInfo.InvariantCulture));
        }
    }

    private static ServerMeasurement? MeasureUnknown(RpcMessage message)
    {
        // An invalid message is no call, and the reading of a stream belongs to the call that opened the stream.
        if (message.Fault is not null || ProtocolMethods.IsAboutStream(message))
        {
            return null;
        }

        string name = Encoding.UTF8.GetString(message.Method);
        return ServerMeasurement.StartUnknown(
            name,
            JsonRpcConnection.SystemName,
            message.TraceParent,
            message.TraceState
        );
    }

    private static void Describe(Activity span, string? id)
    {
        span.SetTag("jsonrpc.protocol.version", "2.0");
        if (id is not null)
        {
            span.SetTag("jsonrpc.request.id", ErrorText.Tame(id));
        }
    }
}
