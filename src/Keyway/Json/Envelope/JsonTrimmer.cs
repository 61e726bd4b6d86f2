using System.Runtime.CompilerServices;

namespace Keyway;

/// <summary>
/// Takes expected bytes off either end of JSON text, together with the white space outside them.
/// <see cref="TwoFieldEnvelope"/> uses it to peel a message down to its content.
/// </summary>
/// <remarks>
/// Each method is inlined, so that the JIT can keep the remaining text in registers. An index is compared as a
/// <c>uint</c>, so that one comparison rules out both -1 and an index past the end.
/// </remarks>
internal ref struct JsonTrimmer(ReadOnlySpan<byte> text)
{
    /// <summary>The text that has not been taken.</summary>
    public ReadOnlySpan<byte> Rest = text;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTakeFirst(char expected)
    {
        int first = IndexOfFirstNonSpace();
        if ((uint)first >= (uint)Rest.Length || Rest[first] != expected)
        {
            return false;
        }

        Rest = Rest[(first + 1)..];
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTakeFirst(byte[] expected)
    {
        ReadOnlySpan<byte> trimmed = Rest[IndexOfFirstNonSpace()..];
        if (!trimmed.StartsWith(expected))
        {
            return false;
        }

        Rest = trimmed[expected.Length..];
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTakeLast(char expected)
    {
        int last = IndexOfLastNonSpace();
        if ((uint)last >= (uint)Rest.Length || Rest[last] != expected)
        {
            return false;
        }

        Rest = Rest[..last];
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTakeLast(byte[] expected)
    {
        ReadOnlySpan<byte> trimmed = Rest[..(IndexOfLastNonSpace() + 1)];
        if (!trimmed.EndsWith(expected))
        {
            return false;
        }

        Rest = trimmed[..^expected.Length];
        return true;
    }

    /// <summary>
    /// Takes a string off the start, and gives the bytes between its quotes. A backslash is treated as any other byte,
    /// so an escaped quote ends the string too.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTakeFirstString(out ReadOnlySpan<byte> value)
    {
        value = default;
        if (!TryTakeFirst('"'))
        {
            return false;
        }

        int closingQuote = Rest.IndexOf((byte)'"');
        if (closingQuote < 0)
        {
            return false;
        }

        value = Rest[..closingQuote];
        Rest = Rest[(closingQuote + 1)..];
        return true;
    }

    /// <summary>
    /// Takes a string off the end, and gives the bytes between its quotes. A backslash is treated as any other byte, so
    /// an escaped quote counts as the opening quote.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTakeLastString(out ReadOnlySpan<byte> value)
    {
        value = default;
        if (!TryTakeLast('"'))
        {
            return false;
        }

        int openingQuote = Rest.LastIndexOf((byte)'"');
        if (openingQuote < 0)
        {
            return false;
        }

        value = Rest[(openingQuote + 1)..];
        Rest = Rest[..openingQuote];
        return true;
    }

    /// <summary>Gives the length of the text if all of it is white space.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int IndexOfFirstNonSpace()
    {
        int index = 0;
        while ((uint)index < (uint)Rest.Length && JsonText.IsSpace(Rest[index]))
        {
            index++;
        }

        return index;
    }

    /// <summary>Gives -1 if all of the text is white space.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int IndexOfLastNonSpace()
    {
        int index = Rest.Length - 1;
        while ((uint)index < (uint)Rest.Length && JsonText.IsSpace(Rest[index]))
        {
            index--;
        }

        return index;
    }
}
