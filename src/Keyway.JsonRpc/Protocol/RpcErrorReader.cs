using System.Globalization;
using System.Text.Json;

namespace Keyway.JsonRpc;

/// <summary>
/// Turns the "error" member of a response into a <see cref="WireError"/>. A peer that uses Keyway describes the error
/// in "data". For any other peer, the kind of error is told from "code".
/// </summary>
internal static class RpcErrorReader
{
    public static WireError Read(ReadOnlyMemory<byte> json)
    {
        try
        {
            // The depth was checked when the message was read.
            using var document = JsonDocument.Parse(json, new JsonDocumentOptions { MaxDepth = int.MaxValue });
            JsonElement error = document.RootElement;
            string message = error.StringProperty("message") ?? "The error has no message.";
            int code = error.GetProperty("code").GetInt32();
            error.TryGetProperty("data", out JsonElement data);

            WireError? describedInData = WireErrorJson.Read(data, data.StringProperty("message") ?? message);
            return describedInData ?? FromCode(code, message, data);
        }
        catch (Exception exception) when (IsCausedByWrongShape(exception))
        {
            return new WireError(ErrorKind.Unexpected, "The reply's \"error\" is no error object.");
        }
    }

    private static bool IsCausedByWrongShape(Exception exception) =>
        exception is InvalidOperationException or KeyNotFoundException or FormatException;

    private static WireError FromCode(int code, string message, JsonElement data) =>
        code switch
        {
            RpcErrorCode.ParseError or RpcErrorCode.InvalidRequest => new WireError(ErrorKind.InvalidMessage, message),
            RpcErrorCode.MethodNotFound => new WireError(ErrorKind.UnknownAction, message),
            RpcErrorCode.InvalidParams => new WireError(ErrorKind.InvalidContent, message),
            RpcErrorCode.InternalError or RpcErrorCode.ServerError => new WireError(ErrorKind.Unexpected, message),
            RpcErrorCode.Cancelled => WireError.Cancelled,
            _ => ToFailure(code, message, data),
        };

    private static WireError ToFailure(int code, string message, JsonElement data)
    {
        bool hasData = data.ValueKind != JsonValueKind.Undefined;
        return new WireError(ErrorKind.Failure, message)
        {
            Code = code.ToString(CultureInfo.InvariantCulture),
            Details = hasData ? data.Clone() : null,
        };
    }
}
