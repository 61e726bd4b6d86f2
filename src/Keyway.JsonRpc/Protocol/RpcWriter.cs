using System.Diagnostics;
using System.Text.Json;

namespace Keyway.JsonRpc;

/// <summary>
/// Writes the JSON-RPC members that surround a content, a result or an error. Those values are JSON already, so a
/// message is put together from bytes, with no JSON writer.
/// </summary>
internal static class RpcWriter
{
    /// <summary>Appends the start of a response. The value and <see cref="EndResponse"/> must follow.</summary>
    /// <param name="output">Gets the bytes.</param>
    /// <param name="id">The JSON of the request's id. An empty id is written as null.</param>
    /// <param name="member">The name of the value that follows: "result" or "error".</param>
    public static void StartResponse(PooledBuffer output, ReadOnlySpan<byte> id, ReadOnlySpan<byte> member)
    {
        output.Append("{\"jsonrpc\":\"2.0\",\"id\":"u8);
        output.Append(id.IsEmpty ? "null"u8 : id);
        output.Append(",\""u8);
        output.Append(member);
        output.Append("\":"u8);
    }

    public static void EndResponse(PooledBuffer output) => output.Append("}"u8);

    /// <summary>Appends a request or a notification.</summary>
    /// <param name="output">Gets the bytes.</param>
    /// <param name="id">The request's id, or null for a notification.</param>
    /// <param name="call">The other members.</param>
    public static void WriteCall(PooledBuffer output, long? id, in OutgoingCall call)
    {
        // The id comes first, so that a peer that refuses the rest still knows which call to answer.
        output.Append("{\"jsonrpc\":\"2.0\""u8);
        if (id is not null)
        {
            output.Append(",\"id\":"u8);
            output.Append(id.Value);
        }

        AppendString(output, ",\"method\":\""u8, call.Method);
        AppendExtras(output, call.Extras);
        if (!call.Content.IsEmpty)
        {
            AppendParams(output, call.Content.Span, call.Wrap);
        }

        output.Append("}"u8);
    }

    private static void AppendExtras(PooledBuffer output, ExtraMembers extras)
    {
        if (extras.Trace is { } activity)
        {
            AppendTraceContext(output, activity);
        }

        if (extras.Cause is { } cause)
        {
            output.Append(",\"cause\":"u8);
            output.Append(cause);
        }

        if (extras.HeadersJson is { Length: > 0 } headersJson)
        {
            output.Append(",\"headers\":"u8);
            output.Append(headersJson.AsSpan());
        }
    }

    private static void AppendTraceContext(PooledBuffer output, Activity activity)
    {
        AppendString(output, ",\"traceparent\":\""u8, JsonEncodedText.Encode(activity.Id!));
        if (activity.TraceStateString is { Length: > 0 } traceState)
        {
            AppendString(output, ",\"tracestate\":\""u8, JsonEncodedText.Encode(traceState));
        }
    }

    private static void AppendParams(PooledBuffer output, ReadOnlySpan<byte> content, bool wrap)
    {
        if (wrap)
        {
            output.Append(",\"params\":["u8);
            output.Append(content);
            output.Append("]"u8);
        }
        else
        {
            output.Append(",\"params\":"u8);
            output.Append(content);
        }
    }

    private static void AppendString(PooledBuffer output, ReadOnlySpan<byte> nameAndQuote, JsonEncodedText value)
    {
        output.Append(nameAndQuote);
        output.Append(value.EncodedUtf8Bytes);
        output.Append("\""u8);
    }
}
