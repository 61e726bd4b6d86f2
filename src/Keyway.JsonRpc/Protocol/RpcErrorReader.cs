using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace Keyway.JsonRpc;

/// <summary>
/// Turns the "error" member of a response into a <see cref="WireError"/>. A peer that uses Keyway describes the error
/// in "data". For any other peer, the kind of error is told from "code".
/// </summary>
internal static class RpcErrorReader
{
    // The depth was checked when the message was read.
    private static JsonDocumentOptions AnyDepth => new() { MaxDepth = int.MaxValue };

    public static WireError Read(ReadOnlyMemory<byte> json)
    {
        JsonElement error = JsonElement.Parse(json.Span, AnyDepth);
        JsonRpcError original = ReadAsSent(error);
        string? statusCode = original.Code?.ToString(CultureInfo.InvariantCulture);
        return Classify(error) with { Received = new ReceivedError(statusCode, original) };
    }

    private static JsonRpcError ReadAsSent(JsonElement error)
    {
        if (error.ValueKind != JsonValueKind.Object)
        {
            return new JsonRpcError(code: null, message: "", data: error);
        }

        long? code = null;
        JsonElement? data = null;
        try
        {
            if (error.TryGetProperty("code", out JsonElement sentCode))
            {
                code = RawJson.ReadWholeNumber(JsonMarshal.GetRawUtf8Value(sentCode));
            }

            data = error.TryGetProperty("data", out JsonElement sentData) ? sentData : null;
            return new JsonRpcError(code, error.StringProperty("message") ?? "", data);
        }
        catch (InvalidOperationException)
        {
            // Some of the error's text is not valid Unicode.
            return new JsonRpcError(code, message: "", data);
        }
    }

    private static WireError Classify(JsonElement error)
    {
        try
        {
            string message = error.StringProperty("message") ?? "The error has no message.";
            int code = ReadCode(error.GetProperty("code"));
            error.TryGetProperty("data", out JsonElement data);

            WireError? describedInData = WireErrorJson.Read(data, data.StringProperty("message") ?? message);
            return describedInData ?? FromCode(code, message, data);
        }
        catch (Exception exception) when (IsCausedByWrongShape(exception))
        {
            return new WireError(ErrorKind.Unexpected, "The reply's \"error\" is no error object.");
        }
    }

    private static int ReadCode(JsonElement code) =>
        WholeNumbers.Respell(code, typeof(int)) is { } digits
            ? int.Parse(digits, CultureInfo.InvariantCulture)
            : code.GetInt32();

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
