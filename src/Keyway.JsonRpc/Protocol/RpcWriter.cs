using System.Diagnostics;
using System.Text.Json;

namespace Keyway.JsonRpc;

/// <summary>Writes the fixed parts of messages.</summary>
internal static class RpcWriter
{
    public static readonly JsonEncodedText CancelMethod = JsonEncodedText.Encode("$/cancelRequest");

    // StreamJsonRpc's protocol for streams.
    public static readonly JsonEncodedText NextMethod = JsonEncodedText.Encode("$/enumerator/next");
    public static readonly JsonEncodedText AbortMethod = JsonEncodedText.Encode("$/enumerator/abort");

    /// <summary>Appends a response up to the value of its "result" or "error".</summary>
    public static void StartResponse(PooledBuffer output, ReadOnlySpan<byte> id, ReadOnlySpan<byte> member)
    {
        output.Append("{\"jsonrpc\":\"2.0\",\"id\":"u8);
        output.Append(id.IsEmpty ? "null"u8 : id);
        output.Append(",\""u8);
        output.Append(member);
        output.Append("\":"u8);
    }

    /// <summary>Appends a request, or without an id a notification, with the current trace context.</summary>
    public static void WriteRequest(
        PooledBuffer output,
        long? id,
        JsonEncodedText method,
        ReadOnlySpan<byte> content,
        bool wrap,
        long? cause
    )
    {
        // The id comes first, so that a receiver that refuses the rest still knows whom to tell.
        output.Append("{\"jsonrpc\":\"2.0\""u8);
        if (id is { } number)
        {
            output.Append(",\"id\":"u8);
            output.Append(number);
        }

        AppendText(output, ",\"method\":\""u8, method);
        if (Activity.Current is { IdFormat: ActivityIdFormat.W3C, Id: { } traceParent } activity)
        {
            AppendText(output, ",\"traceparent\":\""u8, JsonEncodedText.Encode(traceParent));
            if (activity.TraceStateString is { Length: > 0 } state)
            {
                AppendText(output, ",\"tracestate\":\""u8, JsonEncodedText.Encode(state));
            }
        }

        if (cause is not null)
        {
            output.Append(",\"cause\":"u8);
            output.Append(cause.Value);
        }

        if (!content.IsEmpty)
        {
            output.Append(wrap ? ",\"params\":["u8 : ",\"params\":"u8);
            output.Append(content);
            output.Append(wrap ? "]"u8 : []);
        }

        output.Append("}"u8);
    }

    private static void AppendText(PooledBuffer output, ReadOnlySpan<byte> start, JsonEncodedText text)
    {
        output.Append(start);
        output.Append(text.EncodedUtf8Bytes);
        output.Append("\""u8);
    }
}
