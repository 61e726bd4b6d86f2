using System.Text;

namespace Keyway.Transport.Tests.Guards;

/// <summary>A call as text. It can hold names and contents that a typed client would refuse to send.</summary>
/// <param name="Name">The action's name.</param>
/// <param name="Content">The content's JSON, which is an object or an array, or null for no content.</param>
internal sealed record RawCall(string Name, string? Content = null)
{
    /// <summary>Whether the action is an event. NATS has other subjects for events.</summary>
    public bool IsEvent { get; init; }

    public byte[] ContentBytes => Encoding.UTF8.GetBytes(Content ?? "");

    /// <summary>A call whose content has one member, <c>then</c>, which is the message of another call.</summary>
    public static RawCall Carrying(string name, RawCall carried) => new(name, $$"""{"then":{{carried.ToMessage()}}}""");

    /// <summary>The call as a message in the default format.</summary>
    public string ToMessage() =>
        Content is null ? $$"""{"name":"{{Name}}"}""" : $$"""{"name":"{{Name}}","content":{{Content}}}""";

    public string ToJsonRpc() => RawPeer.Request(id: 1, Name, Content);

    public override string ToString() => $"{Name} {Content}".TrimEnd();
}
