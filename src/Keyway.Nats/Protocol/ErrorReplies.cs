using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>
/// Writes and reads a reply that is an error. A header marks the reply as an error, and its payload is a JSON object
/// with the error's <c>message</c> and its other fields.
/// </summary>
internal static class ErrorReplies
{
    // NATS's own services use these names, so its clients and tools recognize the reply as an error.
    private const string ErrorHeader = "Nats-Service-Error";
    private const string ErrorCodeHeader = "Nats-Service-Error-Code";

    /// <summary>Replaces the contents of the buffer with the error, and gives the headers to send with it.</summary>
    public static NatsHeaders Write(PooledBuffer output, WireError error)
    {
        output.Truncate(0);
        error.WriteObject(output);

        return new NatsHeaders { [ErrorHeader] = error.KindName, [ErrorCodeHeader] = CodeOf(error) };
    }

    /// <summary>
    /// Gives the reply's error, or null if the reply is no error. A worker that is not Keyway's may send an error in
    /// another form. That becomes an unexpected error, with the header's text as its message.
    /// </summary>
    public static WireError? Read(in NatsMsg<PooledBuffer> reply)
    {
        if (reply.Headers.Find(ErrorHeader) is not { } headerText)
        {
            return null;
        }

        ReadOnlySpan<byte> payload = reply.Data is null ? [] : reply.Data.Span;
        return WireErrorJson.ReadObject(payload, headerText) ?? new WireError(ErrorKind.Unexpected, headerText);
    }

    // The code is in the style of an HTTP status, for other clients and tools. Keyway's callers read the payload instead.
    private static string CodeOf(WireError error) =>
        error switch
        {
            { Kind: ErrorKind.Unexpected } => "500",
            { Kind: ErrorKind.Refused, Reason: RefusalReason.Busy } => "503",
            _ => "400",
        };
}
