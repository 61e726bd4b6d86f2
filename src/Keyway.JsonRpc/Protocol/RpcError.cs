using System.Globalization;
using System.Text.Json;

namespace Keyway.JsonRpc;

/// <summary>
/// The "error" member of a response that we send, such as <c>{"code": -32601, "message": "Method not found"}</c>.
/// <see cref="RpcErrorReader"/> reads the errors that the peer sends.
/// </summary>
/// <param name="Code">An <see cref="RpcErrorCode"/>, or a handler's own number.</param>
/// <param name="Message">The specification's words for a standard code, and otherwise the error's own message.</param>
/// <param name="Data">Keyway's fuller description, which is sent as "data". Null if there is no more to tell.</param>
internal sealed record RpcError(int Code, string Message, WireError? Data)
{
    public static readonly RpcError UnknownStream = new(
        RpcErrorCode.UnknownStream,
        NoSuchStream,
        new WireError(ErrorKind.InvalidMessage, NoSuchStream)
    );

    private const string NoSuchStream = "No open stream has this token.";

    private static readonly WireError UnknownAction = new(ErrorKind.UnknownAction, "Method not found");

    /// <summary>What went wrong in the call, for telemetry. It is null if the message was no valid call.</summary>
    public WireError? Cause { get; private init; }

    public bool IsParseError => Code == RpcErrorCode.ParseError;

    public static RpcError ParseError(string? reason) =>
        new(RpcErrorCode.ParseError, "Parse error", DataOrNull(ErrorKind.InvalidMessage, reason));

    public static RpcError InvalidRequest(string? reason) =>
        new(RpcErrorCode.InvalidRequest, "Invalid Request", DataOrNull(ErrorKind.InvalidMessage, reason));

    public static RpcError MethodNotFound(string? hint) =>
        new(RpcErrorCode.MethodNotFound, "Method not found", DataOrNull(ErrorKind.UnknownAction, hint))
        {
            Cause = UnknownAction,
        };

    public static RpcError From(WireError error) => Translate(error) with { Cause = error };

    /// <summary>Appends a whole response that holds this error. An empty id is written as null.</summary>
    public void WriteResponse(PooledBuffer output, ReadOnlySpan<byte> id)
    {
        RpcWriter.StartResponse(output, id, "error"u8);
        using (var writer = new Utf8JsonWriter(output))
        {
            writer.WriteStartObject();
            writer.WriteNumber("code", Code);
            writer.WriteString("message", Message);
            WriteData(writer);
            writer.WriteEndObject();
        }

        RpcWriter.EndResponse(output);
    }

    private static RpcError Translate(WireError error) =>
        error.Kind switch
        {
            ErrorKind.Failure => new RpcError(CodeOfFailure(error), error.Message, error),
            ErrorKind.InvalidContent => new RpcError(RpcErrorCode.InvalidParams, "Invalid params", error),
            ErrorKind.InvalidMessage => InvalidRequest(error.Message),
            ErrorKind.UnknownAction => MethodNotFound(error.Message),
            ErrorKind.Refused => new RpcError(RpcErrorCode.Refused, error.Message, error),
            ErrorKind.Cancelled => new RpcError(RpcErrorCode.Cancelled, "Request cancelled", Data: null),
            _ => new RpcError(RpcErrorCode.InternalError, "Internal error", Data: null),
        };

    private static WireError? DataOrNull(ErrorKind kind, string? message) =>
        message is null ? null : new WireError(kind, message);

    // A protocol built on JSON-RPC, such as the Language Server Protocol, has error numbers of its own. To send such a
    // number, a handler uses it as the code of its failure.
    private static int CodeOfFailure(WireError failure)
    {
        if (int.TryParse(failure.Code, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int code))
        {
            return code;
        }

        return RpcErrorCode.Failure;
    }

    private void WriteData(Utf8JsonWriter writer)
    {
        if (Data is null)
        {
            return;
        }

        writer.WriteStartObject("data");
        Data.WriteFields(writer);
        if (Data.Message != Message)
        {
            writer.WriteString("message", Data.Message);
        }

        writer.WriteEndObject();
    }
}
