namespace Keyway;

/// <summary>
/// A position in a log, which is a stream of JSON messages: an offset in the <see cref="LogBuffer"/>, with the line and
/// the indentation at that offset. <see cref="LogSplitter"/> keeps a copy of its cursor to remember a position, and
/// assigns the copy to go back there.
/// </summary>
internal struct LogCursor
{
    public int Offset;

    /// <summary>The line, counted from 1.</summary>
    public long Line;

    /// <summary>How many bytes of white space the line starts with.</summary>
    public long Indent;

    /// <summary>Whether only white space stands between the start of the line and the cursor.</summary>
    public bool IsAtLineStart;

    private bool _isAfterCarriageReturn;

    public static LogCursor StartOfLog => new() { Line = 1, IsAtLineStart = true };

    /// <summary>Moves past one byte. A line ends with CR, with LF or with the pair CR LF.</summary>
    public void Pass(byte current)
    {
        Offset++;
        if (JsonText.IsLineBreak(current))
        {
            bool completesPair = current == '\n' && _isAfterCarriageReturn;
            if (!completesPair)
            {
                Line++;
            }

            Indent = 0;
            IsAtLineStart = true;
        }
        else if (IsAtLineStart && JsonText.IsSpace(current))
        {
            Indent++;
        }
        else
        {
            IsAtLineStart = false;
        }

        _isAfterCarriageReturn = current == '\r';
    }
}
