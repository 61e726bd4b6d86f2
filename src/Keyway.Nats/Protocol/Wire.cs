using System.Buffers;
using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text.Json;
using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>What travels beside the JSON, and how errors do.</summary>
internal static class Wire
{
    public const string SystemName = "nats";

    public const string TimeoutHeader = "Keyway-Timeout";
    public const string CallHeader = "Keyway-Call";
    public const string StreamHeader = "Keyway-Stream";
    public const string StreamEnd = "end";
    public const string StreamWait = "wait";

    // The names that NATS's own services use, so that its clients and tools see an error as one.
    private const string ErrorHeader = "Nats-Service-Error";
    private const string ErrorCodeHeader = "Nats-Service-Error-Code";

    /// <summary>What a call with no header for it means. Headers cost the client and the server time, so the usual call has none.</summary>
    public static TimeSpan UsualTimeout { get; } = TimeSpan.FromSeconds(30);

    public static INatsSerialize<ReadOnlyMemory<byte>> Writer { get; } =
        NatsRawSerializer<ReadOnlyMemory<byte>>.Default;

    /// <summary>An empty payload is read as null.</summary>
    public static INatsDeserialize<PooledBuffer> Reader { get; } = new BufferReader();

    public static string? Text(NatsHeaders? headers, string name) =>
        headers is not null && headers.TryGetLastValue(name, out string? value) ? value : null;

    /// <summary>How long the caller will wait. It is a span and not a time, so that clocks need not agree.</summary>
    public static TimeSpan TimeoutOf(NatsHeaders? headers) =>
        int.TryParse(
            Text(headers, TimeoutHeader),
            NumberStyles.None,
            CultureInfo.InvariantCulture,
            out int milliseconds
        )
            ? TimeSpan.FromMilliseconds(milliseconds)
            : UsualTimeout;

    public static NatsHeaders? With(NatsHeaders? headers, string name, string? value)
    {
        if (value is not null)
        {
            (headers ??= [])[name] = value;
        }

        return headers;
    }

    [return: NotNullIfNotNull(nameof(headers))]
    public static NatsHeaders? WithTrace(NatsHeaders? headers) =>
        Activity.Current is { IdFormat: ActivityIdFormat.W3C } current
            ? With(
                With(headers, "traceparent", current.Id),
                "tracestate",
                current.TraceStateString is { Length: > 0 and <= 512 } state
                && !state.AsSpan().ContainsAnyExceptInRange(' ', '~')
                    ? state
                    : null
            )!
            : headers;

    public static Activity? StartServer(ActionInfo action, NatsHeaders? headers) =>
        ServerSpans.Start(action, SystemName, Text(headers, "traceparent"), Text(headers, "tracestate"));

    /// <summary>Replaces the output with the error, and gives the headers that mark it as one.</summary>
    public static NatsHeaders WriteError(PooledBuffer output, WireError error)
    {
        output.Truncate(0);
        using var writer = new Utf8JsonWriter(output);
        writer.WriteStartObject();
        writer.WriteString("message", error.Message);
        error.WriteFields(writer);
        writer.WriteEndObject();
        return new()
        {
            [ErrorHeader] = error.KindName,
            [ErrorCodeHeader] = error.Kind == ErrorKind.Unexpected ? "500" : "400",
        };
    }

    /// <summary>The error that a reply is, if it is one. Another worker's own kind of error is an unexpected one.</summary>
    public static WireError? ReadError(in NatsMsg<PooledBuffer> reply)
    {
        if (Text(reply.Headers, ErrorHeader) is not { } text)
        {
            return null;
        }

        try
        {
            JsonElement fields = JsonElement.Parse(
                reply.Data is null ? "{}"u8 : reply.Data.Span,
                new JsonDocumentOptions { MaxDepth = 1000 }
            );
            return WireErrorJson.Read(fields, fields.StringProperty("message") ?? text)
                ?? new(ErrorKind.Unexpected, text);
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            return new(ErrorKind.Unexpected, text);
        }
    }

    public static string TooLarge(INatsConnection connection) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"With its headers, the message is larger than the NATS server's limit of {connection.ServerInfo?.MaxPayload} bytes (max_payload)."
        );

    /// <summary>The client would keep a message for as long as the server is away, and send it long after its caller has given up.</summary>
    public static async ValueTask AwaitOpenAsync(
        INatsConnection connection,
        TimeSpan timeout,
        CancellationToken cancellationToken
    )
    {
        try
        {
            await connection.ConnectAsync().AsTask().WaitAsync(timeout, cancellationToken).ConfigureAwait(false);
        }
        catch (Exception exception) when (exception is TimeoutException or NatsException)
        {
            throw new TransportException(
                TransportFault.Disconnected,
                $"There is no connection to the NATS server, so nothing was sent. {(exception as NatsException)?.Message}".TrimEnd(),
                exception
            );
        }
    }

    private sealed class BufferReader : INatsDeserialize<PooledBuffer>
    {
        public PooledBuffer Deserialize(in ReadOnlySequence<byte> buffer)
        {
            var bytes = PooledBuffer.Take();
            bytes.Append(buffer);
            return bytes;
        }
    }
}
