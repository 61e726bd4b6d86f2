using System.Globalization;
using System.Text;

namespace Keyway.Constraints;

/// <summary>A set of code points in a pattern, such as <c>[a-z]</c> or <c>\d</c>.</summary>
/// <param name="Ranges">The characters below U+10000.</param>
/// <param name="HasAllAstral">Whether it also has every code point from U+10000, which is two chars in .NET.</param>
internal sealed record CharacterSet((int First, int Last)[] Ranges, bool HasAllAstral = false)
{
    private static readonly (int First, int Last) Surrogates = (0xD800, 0xDFFF);

    public static CharacterSet Digits { get; } = new([('0', '9')]);

    public static CharacterSet WordCharacters { get; } = new([('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')]);

    public static CharacterSet LineEnds { get; } = new([('\n', '\n'), ('\r', '\r'), (0x2028, 0x2029)]);

    public static CharacterSet Spaces { get; } =
        new([
            ('\t', '\r'),
            (' ', ' '),
            (0xA0, 0xA0),
            (0x1680, 0x1680),
            (0x2000, 0x200A),
            (0x2028, 0x2029),
            (0x202F, 0x202F),
            (0x205F, 0x205F),
            (0x3000, 0x3000),
            (0xFEFF, 0xFEFF),
        ]);

    /// <summary>The only character of the set, or null if it has more.</summary>
    public int? Only => Ranges is [var range] && range.First == range.Last && !HasAllAstral ? range.First : null;

    public bool HasSurrogates => Ranges.Any(range => range.First <= Surrogates.Last && range.Last >= Surrogates.First);

    public static CharacterSet Of(int character) => new([(character, character)]);

    public CharacterSet With(CharacterSet other) =>
        new([.. Ranges, .. other.Ranges], HasAllAstral || other.HasAllAstral);

    public CharacterSet Negated()
    {
        List<(int, int)> gaps = [];
        int next = 0;
        foreach (var (first, last) in Ranges.Append(Surrogates).OrderBy(range => range.First))
        {
            if (first > next)
            {
                gaps.Add((next, first - 1));
            }

            next = Math.Max(next, last + 1);
        }

        if (next <= char.MaxValue)
        {
            gaps.Add((next, char.MaxValue));
        }

        return new CharacterSet([.. gaps], !HasAllAstral);
    }

    /// <summary>Spells the set as one atom of a .NET pattern.</summary>
    public string Spell()
    {
        // .NET has no empty class, so "none of all characters" stands for it.
        var members = new StringBuilder(Ranges is [] ? @"^\u0000-\uFFFF" : "");
        foreach (var (first, last) in Ranges)
        {
            members.Append(CultureInfo.InvariantCulture, $@"\u{first:X4}-\u{last:X4}");
        }

        return HasAllAstral ? $@"(?:[{members}]|[\uD800-\uDBFF][\uDC00-\uDFFF])" : $"[{members}]";
    }
}
