using System.Text;
using System.Text.Json;

namespace Keyway;

/// <summary>
/// Reads a time in the forms that the serializer refuses or misreads. The serializer gives a time with no offset the
/// machine's zone, and refuses three things that RFC 3339 allows: a small t, a small z and a leap second.
/// </summary>
internal static class TimeText
{
    private const int DateLength = 10;
    private const int SecondsAt = 17;
    private const int MostLength = 64;

    /// <summary>Whether a time ends in Z, or has an offset such as +09:00.</summary>
    public static bool HasOffset(ReadOnlySpan<byte> text) =>
        text.Length > DateLength && (text[^1] == 'Z' || text[DateLength..].ContainsAny("+-"u8));

    /// <summary>Reads an instant. A time with no offset is in UTC, and a date alone is its midnight in UTC.</summary>
    public static bool TryReadInstant(string text, out DateTimeOffset instant)
    {
        instant = default;
        return TryRespell(text, addsOffset: true, out Utf8JsonReader reader)
            && reader.TryGetDateTimeOffset(out instant);
    }

    /// <summary>Reads a <see cref="DateTime"/>. A time with no offset has the kind Unspecified.</summary>
    public static bool TryReadDateTime(string text, out DateTime time)
    {
        time = default;
        return TryRespell(text, addsOffset: false, out Utf8JsonReader reader) && reader.TryGetDateTime(out time);
    }

    /// <summary>Gives a reader that stands on the time, spelled as the serializer wants it.</summary>
    private static bool TryRespell(string text, bool addsOffset, out Utf8JsonReader reader)
    {
        reader = default;
        if (text.Length is < DateLength or > MostLength || !text.All(IsTimeCharacter))
        {
            return false;
        }

        string time = WithoutLeapSecond(text.ToUpperInvariant());
        if (addsOffset && !HasOffset(Encoding.ASCII.GetBytes(time)))
        {
            time += time.Length == DateLength ? "T00:00:00Z" : "Z";
        }

        reader = new Utf8JsonReader(Encoding.ASCII.GetBytes($"\"{time}\""));
        return reader.Read();
    }

    private static bool IsTimeCharacter(char c) =>
        char.IsAsciiDigit(c) || c is '-' or '+' or ':' or '.' or 'T' or 't' or 'Z' or 'z';

    /// <summary>.NET has no 23:59:60, so that second is read as the second before it.</summary>
    private static string WithoutLeapSecond(string time)
    {
        // A leap second ends a day in UTC. Every zone in use is a whole number of quarter hours from there.
        bool isLeap = time.Length >= SecondsAt + 2 && time[14..19] is "59:60" or "14:60" or "29:60" or "44:60";
        return isLeap ? $"{time[..SecondsAt]}59{time[(SecondsAt + 2)..]}" : time;
    }
}
