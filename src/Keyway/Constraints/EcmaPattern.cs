using System.Globalization;
using System.Text;

namespace Keyway.Constraints;

/// <summary>
/// Translates a pattern from ECMAScript to .NET, where the same text means something else: there <c>\d</c> takes Arabic
/// digits, <c>$</c> allows a line break after it, and a dot takes half an emoji. .NET's own ECMAScript option mends only
/// the first, and rules out the engine that matches in linear time.
/// </summary>
internal sealed class EcmaPattern
{
    // With its repetitions written out, a pattern may test this many characters. The linear engine refuses 2,000.
    private const int MostSize = 1900;
    private const int MaxDepth = 50;

    private readonly string _pattern;
    private readonly StringBuilder _translated = new();
    private int _position;

    private EcmaPattern(string pattern) => _pattern = pattern;

    private ReadOnlySpan<char> Rest => _pattern.AsSpan(_position);

    /// <summary>Gives the .NET pattern that matches the same strings.</summary>
    /// <exception cref="NotSupportedException">There is none for the linear engine. The message says why.</exception>
    public static string Translate(string pattern)
    {
        var translator = new EcmaPattern(pattern);
        translator.ReadAlternatives(depth: 0);
        return translator.Rest.IsEmpty ? translator._translated.ToString() : throw Invalid();
    }

    private static NotSupportedException Invalid() => new("The pattern is not valid in ECMAScript.");

    private static NotSupportedException Unsupported(string what) => new($"The pattern has {what}.");

    /// <summary>Reads up to the end of the pattern or the group, and gives the size of what it has read.</summary>
    private long ReadAlternatives(int depth)
    {
        long size = 0;
        while (Rest is not ([] or [')', ..]))
        {
            size += ReadTerm(depth);
            if (size > MostSize || depth > MaxDepth)
            {
                throw Unsupported("too many repetitions or groups");
            }
        }

        return size;
    }

    private long ReadTerm(int depth)
    {
        if (Rest[0] is '|' or '^' or '$')
        {
            char mark = Next();
            _translated.Append(mark == '$' ? @"\z" : mark.ToString());
            return 0;
        }

        if (TryReadQuantifier(out _))
        {
            throw Invalid();
        }

        long size = Take("(") ? ReadGroup(depth + 1) : ReadCharacter();
        return TryReadQuantifier(out long copies) ? size * Math.Max(1, copies) : size;
    }

    private long ReadGroup(int depth)
    {
        if (Take("?=") || Take("?!") || Take("?<=") || Take("?<!"))
        {
            throw Unsupported("a lookaround");
        }

        if (Take("?<"))
        {
            int nameLength = Rest.IndexOf('>');
            _position += nameLength > 0 ? nameLength + 1 : throw Invalid();
        }
        else
        {
            Take("?:");
        }

        _translated.Append("(?:");
        long size = depth <= MaxDepth ? ReadAlternatives(depth) : throw Unsupported("too many repetitions or groups");
        _translated.Append(Take(")") ? ')' : throw Invalid());
        return Math.Max(1, size);
    }

    private long ReadCharacter()
    {
        if (Rest is [var high, var low, ..] && char.IsSurrogatePair(high, low))
        {
            _translated.Append("(?:").Append(Next()).Append(Next()).Append(')');
            return 2;
        }

        CharacterSet set = Next() switch
        {
            '.' => CharacterSet.LineEnds.Negated(),
            '[' => ReadClass(),
            '\\' => ReadEscape(),
            var plain => CharacterSet.Of(plain),
        };
        _translated.Append(WithoutSurrogates(set).Spell());
        return set.HasAllAstral ? 3 : 1;
    }

    private static CharacterSet WithoutSurrogates(CharacterSet set) =>
        set.HasSurrogates ? throw Unsupported("a class or an escape with characters beyond U+FFFF") : set;

    private CharacterSet ReadClass()
    {
        bool isNegated = Take("^");
        var set = new CharacterSet([]);
        while (!Take("]"))
        {
            set = set.With(ReadRange());
            if (set.Ranges.Length > MostSize)
            {
                throw Unsupported("too large a class");
            }
        }

        return isNegated ? WithoutSurrogates(set).Negated() : set;
    }

    private CharacterSet ReadRange()
    {
        CharacterSet start = ReadClassMember();
        if (Rest is not ['-', not ']', ..])
        {
            return start;
        }

        _position++;
        CharacterSet end = ReadClassMember();
        if (start.Only is not { } first || end.Only is not { } last)
        {
            // In [\w-.], the hyphen stands for itself.
            return start.With(CharacterSet.Of('-')).With(end);
        }

        return first <= last ? new CharacterSet([(first, last)]) : throw Invalid();
    }

    private CharacterSet ReadClassMember()
    {
        if (Take(@"\b"))
        {
            return CharacterSet.Of('\b');
        }

        // Other dialects read [[:alpha:]] as the letters, and that is what the author means.
        if (Rest is ['[', ':', >= 'a' and <= 'z', ..])
        {
            throw Unsupported("a POSIX class");
        }

        return Take(@"\") ? ReadEscape() : CharacterSet.Of(Next());
    }

    private CharacterSet ReadEscape() =>
        Next() switch
        {
            'd' => CharacterSet.Digits,
            'D' => CharacterSet.Digits.Negated(),
            'w' => CharacterSet.WordCharacters,
            'W' => CharacterSet.WordCharacters.Negated(),
            's' => CharacterSet.Spaces,
            'S' => CharacterSet.Spaces.Negated(),
            't' => CharacterSet.Of('\t'),
            'n' => CharacterSet.Of('\n'),
            'v' => CharacterSet.Of('\v'),
            'f' => CharacterSet.Of('\f'),
            'r' => CharacterSet.Of('\r'),
            '0' when Rest is not [>= '0' and <= '9', ..] => CharacterSet.Of(0),
            'c' when Rest is [var letter, ..] && char.IsAsciiLetter(letter) => CharacterSet.Of(Next() % 32),
            'x' => ReadHex(digits: 2),
            'u' => ReadHex(digits: 4),
            var other when char.IsAsciiLetterOrDigit(other) => throw Unsupported($@"the escape \{other}"),
            var symbol => CharacterSet.Of(symbol),
        };

    private CharacterSet ReadHex(int digits)
    {
        if (Rest.Length < digits || !int.TryParse(Rest[..digits], NumberStyles.AllowHexSpecifier, null, out int code))
        {
            throw Unsupported($"an escape that lacks its {digits} hex digits");
        }

        _position += digits;
        return CharacterSet.Of(code);
    }

    /// <summary>Reads a quantifier, if one is next, and gives how many copies of its atom the engine makes.</summary>
    private bool TryReadQuantifier(out long copies)
    {
        int start = _position;
        copies = Rest is ['+', ..] ? 2 : 1;
        if (!Take("*") && !Take("+") && !Take("?") && !TryReadCount(out copies))
        {
            return false;
        }

        _translated.Append(_pattern.AsSpan(start.._position));

        // A lazy quantifier matches the same strings.
        Take("?");
        return true;
    }

    /// <summary>Reads <c>{2}</c>, <c>{2,}</c> or <c>{2,5}</c>. Any other brace stands for itself.</summary>
    private bool TryReadCount(out long copies)
    {
        copies = 0;
        int end = Rest is ['{', >= '0' and <= '9', ..] ? Rest.IndexOf('}') : -1;
        string[] bounds = end < 0 ? [] : Rest[1..end].ToString().Split(',');
        if (bounds.Length is not (1 or 2) || !bounds.All(bound => bound.All(char.IsAsciiDigit)))
        {
            return false;
        }

        int least = ParseCount(bounds[0]);
        copies = bounds[^1].Length == 0 ? least + 1 : ParseCount(bounds[^1]);
        _position += end + 1;
        return copies >= least ? true : throw Invalid();
    }

    private static int ParseCount(string digits) =>
        int.TryParse(digits, CultureInfo.InvariantCulture, out int count) && count <= MostSize
            ? count
            : throw Unsupported("too many repetitions or groups");

    private char Next() => Rest.IsEmpty ? throw Invalid() : _pattern[_position++];

    private bool Take(string text)
    {
        bool isNext = Rest.StartsWith(text, StringComparison.Ordinal);
        _position += isNext ? text.Length : 0;
        return isNext;
    }
}
