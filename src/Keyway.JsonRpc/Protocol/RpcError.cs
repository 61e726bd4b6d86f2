using System.Globalization;
using System.Text.Json;

namespace Keyway.JsonRpc;

/// <summary>An error object, and the map between it and Keyway's errors.</summary>
/// <param name="Code">The number.</param>
/// <param name="Message">The specification's own words for its codes, or else the error's.</param>
/// <param name="Data">What goes into "data".</param>
internal sealed record RpcError(int Code, string Message, WireError? Data)
{
    private const int Failure = 1;
    private const int Refused = -32010;
    private const int ServerError = -32000;
    private const int Parse = -32700;
    private const int Request = -32600;
    private const int Method = -32601;
    private const int Params = -32602;
    private const int Internal = -32603;
    private const int Cancelled = -32800;

    public bool IsParseError => Code == Parse;

    public static RpcError ParseError(string? reason) =>
        new(Parse, "Parse error", reason is null ? null : new(ErrorKind.InvalidMessage, reason));

    public static RpcError InvalidRequest(string? reason) =>
        new(Request, "Invalid Request", reason is null ? null : new(ErrorKind.InvalidMessage, reason));

    public static RpcError MethodNotFound(string? hint) =>
        new(Method, "Method not found", hint is null ? null : new(ErrorKind.UnknownAction, hint));

    public static RpcError From(WireError error) =>
        error.Kind switch
        {
            // A protocol such as LSP has numbers of its own, which a handler gives as the failure's code.
            ErrorKind.Failure => new(
                int.TryParse(error.Code, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int code)
                    ? code
                    : Failure,
                error.Message,
                error
            ),
            ErrorKind.InvalidContent => new(Params, "Invalid params", error),
            ErrorKind.InvalidMessage => InvalidRequest(error.Message),
            ErrorKind.UnknownAction => MethodNotFound(error.Message),
            ErrorKind.Refused => new(Refused, error.Message, error),
            ErrorKind.Cancelled => new(Cancelled, "Request cancelled", null),
            _ => new(Internal, "Internal error", null),
        };

    /// <summary>Reads any peer's error object.</summary>
    public static WireError Read(ReadOnlyMemory<byte> json)
    {
        try
        {
            using var document = JsonDocument.Parse(json, new JsonDocumentOptions { MaxDepth = int.MaxValue });
            JsonElement error = document.RootElement;
            string message = error.StringProperty("message") ?? "The error has no message.";
            int code = error.GetProperty("code").GetInt32();
            error.TryGetProperty("data", out JsonElement data);
            return WireErrorJson.Read(data, data.StringProperty("message") ?? message)
                ?? code switch
                {
                    Parse or Request => new(ErrorKind.InvalidMessage, message),
                    Method => new(ErrorKind.UnknownAction, message),
                    Params => new(ErrorKind.InvalidContent, message),
                    Internal or ServerError => new(ErrorKind.Unexpected, message),
                    Cancelled => WireError.Cancelled,
                    _ => new(ErrorKind.Failure, message)
                    {
                        Code = code.ToString(CultureInfo.InvariantCulture),
                        Details = data.ValueKind == JsonValueKind.Undefined ? null : data.Clone(),
                    },
                };
        }
        catch (Exception exception)
            when (exception is InvalidOperationException or KeyNotFoundException or FormatException)
        {
            return new(ErrorKind.Unexpected, "The reply's \"error\" is no error object.");
        }
    }

    /// <summary>Appends the whole response. An empty id becomes null.</summary>
    public void WriteResponse(PooledBuffer output, ReadOnlySpan<byte> id)
    {
        RpcWriter.StartResponse(output, id, "error"u8);
        using (var writer = new Utf8JsonWriter(output))
        {
            writer.WriteStartObject();
            writer.WriteNumber("code", Code);
            writer.WriteString("message", Message);
            if (Data is not null)
            {
                writer.WriteStartObject("data");
                Data.WriteFields(writer);
                if (Data.Message != Message)
                {
                    writer.WriteString("message", Data.Message);
                }

                writer.WriteEndObject();
            }

            writer.WriteEndObject();
        }

        output.Append("}"u8);
    }
}
