using System.Security.Cryptography;
using System.Text;
using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>
/// How durable messages are laid out on JetStream: their headers, and the names of their streams and consumers.
/// Stored messages outlive releases, so none of this may change.
/// </summary>
internal static class StoredFormat
{
    /// <summary>On a dead or replayed event: the only service that the event is still for.</summary>
    public const string ServiceHeader = "Keyway-Service";

    /// <summary>The id by which JetStream recognizes a duplicate.</summary>
    public const string IdHeader = "Nats-Msg-Id";

    /// <summary>The bytes that a message leaves free for Keyway's own headers on its dead letter.</summary>
    public const int HeaderRoom = 4096;

    /// <summary>
    /// The most bytes that a sender's headers may have. JetStream stores up to 65,535 bytes of headers.
    /// </summary>
    public const int MostSenderHeaderBytes = ushort.MaxValue - HeaderRoom;

    private const string VersionHeader = "Keyway-Format";
    private const string Version = "1";
    private const int LongestConsumerName = 128;

    /// <summary>Makes the headers that every stored message starts with.</summary>
    public static NatsHeaders NewHeaders() => new() { [VersionHeader] = Version };

    /// <summary>
    /// Whether this release can read a stored message. A message that names no version has version 1.
    /// </summary>
    public static bool IsKnownVersion(NatsHeaders? headers) => headers.Find(VersionHeader) is null or Version;

    /// <summary>Where an action's messages are enqueued.</summary>
    public static StorageKind KindOf(ActionInfo action) => action.IsEvent ? StorageKind.Events : StorageKind.Queue;

    /// <summary>The name of a JetStream stream, as in <c>shop~queue</c>.</summary>
    public static string StreamName(Subjects subjects, StorageKind kind) => ToName(subjects.StorageRoot(kind));

    /// <summary>
    /// The name of the JetStream consumer through which workers read an action's messages, as in <c>orders~create</c>.
    /// Each action has its own consumer, so a message waits untouched until a worker comes that knows its action. An
    /// event has a consumer for each service, as in <c>billing~~orders~created</c>. A name that would be too long is
    /// replaced by a hash.
    /// </summary>
    public static string ConsumerName(ActionInfo action, string service)
    {
        string nameTokens = Subjects.NameTokens(action);
        string readableName = ToName(action.IsEvent ? $"{service}..{nameTokens}" : nameTokens);
        if (readableName.Length <= LongestConsumerName)
        {
            return readableName;
        }

        string owner = action.IsEvent ? service : "";
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{owner} {nameTokens}"));
        return Convert.ToHexString(hash);
    }

    // JetStream allows no dot in a name. With a % in a name, version 2.9 of the server garbles acknowledgements.
    private static string ToName(string subject) => subject.Replace('.', '~').Replace('%', '=');
}
