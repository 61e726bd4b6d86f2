using System.Globalization;
using System.Text.Json;

namespace Keyway;

/// <summary>
/// Converts a time under <see cref="JsonSettings.Lenient"/>. Besides RFC 3339, as in <c>2000-01-01T12:00:00Z</c>, it
/// reads two forms that real APIs send although they promise RFC 3339: Unix seconds, and a space in place of the T.
/// </summary>
internal sealed class LenientInstantConverter : InstantConverter
{
    // This many seconds reach past the year 5000, so a larger number is in another unit, such as milliseconds.
    private const long UnixSecondsLimit = 100_000_000_000;

    private static readonly string[] FormatsWithSpace =
    [
        "yyyy-MM-dd HH:mm:ss.FFFFFFFK",
        "yyyy-MM-dd HH:mm:ss.FFFFFFF K",
        "yyyy-MM-dd HH:mm:ss.FFFFFFF 'UTC'",
    ];

    public override DateTimeOffset Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.TokenType == JsonTokenType.Number && TryGetUnixSeconds(ref reader, out long seconds))
        {
            return DateTimeOffset.FromUnixTimeSeconds(seconds);
        }

        if (TryRead(ref reader, out DateTimeOffset time))
        {
            return time;
        }

        bool hasSpace = reader.TokenType == JsonTokenType.String && TryParseWithSpace(reader.GetString(), out time);
        return hasSpace ? time : base.Read(ref reader, typeToConvert, options);
    }

    private static bool TryGetUnixSeconds(ref Utf8JsonReader reader, out long seconds)
    {
        bool isWhole =
            reader.TryGetInt64(out seconds)
            || long.TryParse(
                WholeNumbers.Respell(reader.ValueSpan, typeof(long)),
                CultureInfo.InvariantCulture,
                out seconds
            );
        return isWhole && seconds is >= 0 and < UnixSecondsLimit;
    }

    private static bool TryParseWithSpace(string? text, out DateTimeOffset time)
    {
        CultureInfo culture = CultureInfo.InvariantCulture;
        return DateTimeOffset.TryParseExact(text, FormatsWithSpace, culture, DateTimeStyles.AssumeUniversal, out time);
    }
}
