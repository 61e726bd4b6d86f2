using System.Text.Json;

namespace Keyway.JsonRpc;

/// <summary>A request or a notification that we are about to send. A request gets its id when it is written.</summary>
/// <param name="Method">The method's name.</param>
/// <param name="Content">The content's JSON. If it is empty, the message has no "params".</param>
/// <param name="Wrap">Whether "params" is <c>[content]</c>, and not the content itself.</param>
/// <param name="Extras">The members beyond those of the specification.</param>
internal readonly record struct OutgoingCall(
    JsonEncodedText Method,
    ReadOnlyMemory<byte> Content,
    bool Wrap,
    ExtraMembers Extras
);
