namespace Keyway.Http;

/// <summary>Reads a body line by line, and refuses a line that is too long before all of it has come.</summary>
/// <param name="body">The body. A byte order mark at its start is skipped.</param>
/// <param name="maxLength">The most bytes that a line may have.</param>
/// <param name="returnEndsLine">Whether a carriage return alone ends a line, as in server-sent events.</param>
internal sealed class LineReader(Stream body, int maxLength, bool returnEndsLine)
{
    private const int FirstBufferSize = 4096;

    // The bytes from _start to _end are not yet given out. Those before _searched hold no line break.
    private byte[] _buffer = new byte[FirstBufferSize];
    private int _start;
    private int _searched;
    private int _end;
    private bool _followsReturn;
    private bool _isFirstLine = true;

    /// <summary>The line that was read, without its line break. It is valid until the next is read.</summary>
    public ReadOnlyMemory<byte> Line { get; private set; }

    /// <summary>Once the body has ended: what stood after its last line break.</summary>
    public ReadOnlyMemory<byte> Rest => WithoutMark(_buffer.AsMemory(_start.._end));

    /// <summary>The error that HttpClient throws for a whole body that is too large.</summary>
    public static HttpRequestException TooLarge() => new(HttpRequestError.ConfigurationLimitExceeded);

    /// <summary>Reads the next whole line. Gives false when the body has ended.</summary>
    public async ValueTask<bool> ReadAsync(CancellationToken cancellationToken)
    {
        while (!TryTakeLine())
        {
            if (_end - _start > maxLength)
            {
                throw TooLarge();
            }

            MakeRoom();
            int count = await body.ReadAsync(_buffer.AsMemory(_end), cancellationToken).ConfigureAwait(false);
            if (count == 0)
            {
                return false;
            }

            _end += count;
        }

        return Line.Length <= maxLength ? true : throw TooLarge();
    }

    private bool TryTakeLine()
    {
        SkipFeedAfterReturn();
        ReadOnlySpan<byte> unsearched = _buffer.AsSpan(_searched.._end);
        int offset = unsearched.IndexOfAny(returnEndsLine ? "\r\n"u8 : "\n"u8);
        if (offset < 0)
        {
            _searched = _end;
            return false;
        }

        int lineBreak = _searched + offset;
        Line = WithoutMark(_buffer.AsMemory(_start..lineBreak));
        _isFirstLine = false;
        _followsReturn = _buffer[lineBreak] == '\r';
        _start = lineBreak + 1;
        _searched = _start;
        return true;
    }

    // The two bytes of "\r\n" are one line break, even if they arrive apart.
    private void SkipFeedAfterReturn()
    {
        if (!_followsReturn || _start == _end)
        {
            return;
        }

        _followsReturn = false;
        if (_buffer[_start] == '\n')
        {
            _start++;
            _searched = _start;
        }
    }

    private ReadOnlyMemory<byte> WithoutMark(ReadOnlyMemory<byte> line) =>
        _isFirstLine ? line[JsonText.MarkLength(line.Span)..] : line;

    private void MakeRoom()
    {
        if (_start > 0)
        {
            _buffer.AsSpan(_start.._end).CopyTo(_buffer);
            _searched -= _start;
            _end -= _start;
            _start = 0;
        }

        if (_end == _buffer.Length)
        {
            Array.Resize(ref _buffer, (int)Math.Min(2L * _end, maxLength + 1L));
        }
    }
}
