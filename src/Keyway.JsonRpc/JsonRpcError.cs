using System.Text.Json;

namespace Keyway.JsonRpc;

/// <summary>
/// The <c>error</c> of a JSON-RPC response, as the peer sent it. A call that gets an error throws one of Keyway's usual
/// exceptions, and <see cref="Of"/> gives the error behind that exception.
/// </summary>
public sealed class JsonRpcError
{
    internal JsonRpcError(long? code, string message, JsonElement? data)
    {
        Code = code;
        Message = message;
        Data = data;
    }

    /// <summary>The error's code. It is <see langword="null"/> only if the peer sent no whole number.</summary>
    public long? Code { get; }

    /// <summary>The error's message, in full. It is empty if the peer sent none.</summary>
    public string Message { get; }

    /// <summary>
    /// The error's data, which may be any JSON value, or <see langword="null"/> if the peer sent none. If the peer sent
    /// something other than an object as its error, this is that value.
    /// </summary>
    public JsonElement? Data { get; }

    /// <summary>Gives the peer's error that made a call throw.</summary>
    /// <param name="exception">What the call threw.</param>
    /// <returns>The error, or <see langword="null"/> if the exception has another cause.</returns>
    public static JsonRpcError? Of(Exception exception)
    {
        ArgumentNullException.ThrowIfNull(exception);
        return ReceivedError.Of(exception)?.Original as JsonRpcError;
    }
}
