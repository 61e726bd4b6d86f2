using System.Buffers;

namespace Keyway;

/// <summary>
/// Follows the quotes and backslashes of JSON text byte by byte, so that <see cref="LogSplitter"/> does not count a
/// bracket that stands inside a string. The default value is outside any string.
/// </summary>
internal struct QuoteTracker
{
    private static readonly SearchValues<byte> SpecialInString = SearchValues.Create("\"\\\r\n"u8);

    private bool _isAfterBackslash;

    public bool IsInString { get; private set; }

    public void Pass(byte current)
    {
        if (_isAfterBackslash)
        {
            _isAfterBackslash = false;
        }
        else if (current == '"')
        {
            IsInString = !IsInString;
        }
        else if (current == '\\')
        {
            _isAfterBackslash = IsInString;
        }
    }

    /// <summary>
    /// Inside a string, counts the leading bytes that can be skipped unseen: those before the next quote, backslash
    /// or line break.
    /// </summary>
    public readonly int CountPlainBytes(ReadOnlySpan<byte> text)
    {
        if (_isAfterBackslash)
        {
            return 0;
        }

        int special = text.IndexOfAny(SpecialInString);
        return special < 0 ? text.Length : special;
    }
}
