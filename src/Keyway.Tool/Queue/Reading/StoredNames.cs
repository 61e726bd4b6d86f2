using System.Security.Cryptography;
using System.Text;
using Keyway.Nats;
using NATS.Client.JetStream.Models;

namespace Keyway.Tool.Queue;

/// <summary>Reads prefixes, actions and services back from the names that <see cref="StoredFormat"/> spells.</summary>
internal static class StoredNames
{
    /// <summary>What joins a path and a method. The server does not know a schema's own separator.</summary>
    public const string Separator = ".";

    public static readonly StorageKind[] Kinds = [StorageKind.DeadLetters, StorageKind.Queue, StorageKind.Events];

    public static string ActionOf(string nameTokens) =>
        string.Join(Separator, nameTokens.Split('.').Select(Uri.UnescapeDataString));

    /// <summary>Gives null for a stream that is not Keyway's.</summary>
    public static string? PrefixOf(string streamName)
    {
        string prefix = ToSubject(streamName[..Math.Max(streamName.LastIndexOf('~'), 0)]);
        var subjects = new Subjects(prefix);
        return Kinds.Any(kind => StoredFormat.StreamName(subjects, kind) == streamName) ? prefix : null;
    }

    /// <summary>The service in the name of an event's consumer. Gives null if the name is not of that form.</summary>
    public static string? ServiceOf(string consumerName, string nameTokens)
    {
        return ToSubject(consumerName).Split("..") is [string service, string action] && action == nameTokens
            ? Uri.UnescapeDataString(service)
            : null;
    }

    /// <summary>Whether a consumer has a hash in place of a name that would be too long.</summary>
    public static bool IsHashed(ConsumerInfo consumer) =>
        consumer.Name.Length == SHA256.HashSizeInBytes * 2 && consumer.Name.All(char.IsAsciiHexDigitUpper);

    /// <summary>A hash cannot be read back, but it can be compared with the hash of a known service.</summary>
    public static bool IsHashOf(string consumerName, string service, string nameTokens)
    {
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{Subjects.Escape(service)} {nameTokens}"));
        return Convert.ToHexString(hash) == consumerName;
    }

    private static string ToSubject(string name) => name.Replace('~', '.').Replace('=', '%');
}
