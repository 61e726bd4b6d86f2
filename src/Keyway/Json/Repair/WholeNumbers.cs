using System.Buffers.Text;
using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace Keyway;

/// <summary>
/// Turns a whole number such as <c>12.0</c> or <c>1e3</c> into plain digits, which is the only spelling that the
/// serializer reads as an integer. It works on the digits alone, so nothing is ever rounded.
/// </summary>
internal static class WholeNumbers
{
    // UInt128.MaxValue has this many digits.
    private const int MostDigits = 39;

    // No message has enough digits to make up for a larger exponent, so all larger ones give the same answer.
    private const long LargestExponent = 1L << 40;

    private static readonly Dictionary<Type, Func<string, bool>> RangeChecks = new()
    {
        [typeof(sbyte)] = IsInRange<sbyte>,
        [typeof(byte)] = IsInRange<byte>,
        [typeof(short)] = IsInRange<short>,
        [typeof(ushort)] = IsInRange<ushort>,
        [typeof(int)] = IsInRange<int>,
        [typeof(uint)] = IsInRange<uint>,
        [typeof(long)] = IsInRange<long>,
        [typeof(ulong)] = IsInRange<ulong>,
        [typeof(Int128)] = IsInRange<Int128>,
        [typeof(UInt128)] = IsInRange<UInt128>,
    };

    /// <summary>Whether a JSON number has a fraction or an exponent.</summary>
    public static bool NeedsRespelling(ReadOnlySpan<byte> number) => number.ContainsAny(".eE"u8);

    /// <summary>
    /// Gives the plain digits of a number that has a fraction or an exponent, for an integer type or an enum. It gives
    /// null for any other JSON or type, and for a number that is not whole or is outside the type's range.
    /// </summary>
    public static string? Respell(JsonElement json, Type type) =>
        json.ValueKind == JsonValueKind.Number ? Respell(JsonMarshal.GetRawUtf8Value(json), type) : null;

    /// <summary>Does the same for text that is known to be a JSON number.</summary>
    public static string? Respell(ReadOnlySpan<byte> number, Type type)
    {
        Type integerType = type.IsEnum ? type.GetEnumUnderlyingType() : type;
        if (!NeedsRespelling(number) || !RangeChecks.TryGetValue(integerType, out Func<string, bool>? isInRange))
        {
            return null;
        }

        return ToDigits(number) is { } digits && isInRange(digits) ? digits : null;
    }

    /// <summary>Reads a JSON number in any spelling. It gives null if the number is not whole or fits no long.</summary>
    public static long? Read(ReadOnlySpan<byte> number)
    {
        if (Utf8Parser.TryParse(number, out long plain, out int length) && length == number.Length)
        {
            return plain;
        }

        return Respell(number, typeof(long)) is { } digits ? long.Parse(digits, CultureInfo.InvariantCulture) : null;
    }

    private static string? ToDigits(ReadOnlySpan<byte> number)
    {
        int exponentAt = number.IndexOfAny("eE"u8);
        ReadOnlySpan<byte> mantissa = exponentAt < 0 ? number : number[..exponentAt];
        long exponent = exponentAt < 0 ? 0 : ReadExponent(number[(exponentAt + 1)..]);

        int first = mantissa.IndexOfAnyInRange((byte)'1', (byte)'9');
        if (first < 0)
        {
            return "0";
        }

        // The value is the digits from the first to the last that is not zero, followed by some zeros.
        int last = mantissa.LastIndexOfAnyInRange((byte)'1', (byte)'9');
        long zeros = PowerOfDigit(mantissa, last) + exponent;
        long highestPower = PowerOfDigit(mantissa, first) + exponent;
        if (zeros < 0 || highestPower >= MostDigits)
        {
            return null;
        }

        string sign = mantissa[0] == '-' ? "-" : "";
        string digits = Encoding
            .ASCII.GetString(mantissa[first..(last + 1)])
            .Replace(".", "", StringComparison.Ordinal);
        return sign + digits + new string('0', (int)zeros);
    }

    /// <summary>The power of ten that a digit stands for. In 12.5, that is 1 for the 1 and -1 for the 5.</summary>
    private static int PowerOfDigit(ReadOnlySpan<byte> mantissa, int index)
    {
        int point = mantissa.IndexOf((byte)'.');
        int integerEnd = point < 0 ? mantissa.Length : point;
        return index < integerEnd ? integerEnd - index - 1 : integerEnd - index;
    }

    private static long ReadExponent(ReadOnlySpan<byte> text)
    {
        long size = 0;
        foreach (byte digit in text.TrimStart("+-"u8))
        {
            size = Math.Min((size * 10) + (digit - '0'), LargestExponent);
        }

        return text[0] == '-' ? -size : size;
    }

    private static bool IsInRange<TInteger>(string digits)
        where TInteger : IBinaryInteger<TInteger> =>
        TInteger.TryParse(digits, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out _);
}
