using System.Text.Json;

namespace Keyway.JsonRpc;

/// <summary>
/// The methods that a connection sends and handles by itself, and that belong to no schema. Cancellation follows the
/// Language Server Protocol, and streams follow StreamJsonRpc.
/// </summary>
internal static class ProtocolMethods
{
    /// <summary>A notification that cancels the request with the given id.</summary>
    public static readonly JsonEncodedText CancelRequest = JsonEncodedText.Encode("$/cancelRequest");

    /// <summary>A request for the next items of the stream with the given token.</summary>
    public static readonly JsonEncodedText NextItems = JsonEncodedText.Encode("$/enumerator/next");

    /// <summary>A notification or a request that ends the stream with the given token early.</summary>
    public static readonly JsonEncodedText AbortStream = JsonEncodedText.Encode("$/enumerator/abort");

    public static bool IsAboutStream(RpcMessage message) =>
        message.MethodIs(NextItems) || message.MethodIs(AbortStream);

    /// <summary>Reads the argument of <see cref="CancelRequest"/>.</summary>
    public static RequestId ReadCancelledId(RpcMessage message) => ReadArgument(message.Params, "id");

    /// <summary>Reads the argument of <see cref="NextItems"/> or <see cref="AbortStream"/>.</summary>
    public static RequestId ReadStreamToken(RpcMessage message) => ReadArgument(message.Params, "token");

    /// <summary>An argument comes by name, as in <c>{"id": 1}</c>, or by position, as in <c>[1]</c>.</summary>
    private static RequestId ReadArgument(ReadOnlySpan<byte> json, string name)
    {
        if (RawJson.IsObject(json))
        {
            return RequestId.FromJson(RawJson.FindMember(json, name));
        }

        if (RawJson.IsArray(json) && RawJson.FindItems(json) is [var first, ..])
        {
            return RequestId.FromJson(json[first]);
        }

        return RequestId.None;
    }
}
