namespace Keyway;

/// <summary>
/// Cuts a log into messages. A log is a stream of JSON messages, one after another or as the items of one array. The
/// splitter only matches brackets, and leaves all other syntax to the reader of each message. A JSON reader cannot do
/// this job, because it cannot go on after an error. The caller fills <see cref="GetFreeSpace"/>, calls
/// <see cref="Advance"/>, calls <see cref="Next"/> until that gives null, and repeats.
/// </summary>
/// <remarks>
/// A message that was cut short never closes, and would swallow the messages after it. The splitter then goes back to
/// the <em>restart line</em>: the first later line that is indented no more than the broken message, and so starts the
/// next message.
/// </remarks>
internal sealed class LogSplitter(int maxSize, int maxDepth, bool messagesAreArrays)
{
    // Both are skipped between messages. RFC 7464 puts 0x1E between records, and some Windows files end with 0x1A.
    private const byte RecordSeparator = 0x1E;
    private const byte EndOfFileMark = 0x1A;

    private readonly LogBuffer _buffer = new(maxSize);
    private LogCursor _cursor = LogCursor.StartOfLog;
    private QuoteTracker _quotes;
    private State _state;

    // Whether the log is written as one array, "[{...}, {...}]", and the cursor is inside that array.
    private bool _isInOuterArray;

    // These describe the message that the cursor is in.
    private LogCursor _messageStart;
    private LogCursor? _restartLine;
    private long _depth;
    private byte _lastNonSpace;

    private enum State
    {
        BetweenMessages,
        InMessage,

        /// <summary>In a message that was reported as too large or too deep. Its bytes are not kept.</summary>
        InRefusedMessage,

        /// <summary>In text that was reported because it starts no message.</summary>
        InStrayText,

        /// <summary>In what is left of a broken message, before its restart line.</summary>
        SeekingRestartLine,
    }

    public bool InputEnded { get; private set; }

    private ReadOnlySpan<byte> Unread => _buffer.From(_cursor.Offset);

    private bool IsMessageTooLarge => _cursor.Offset - _messageStart.Offset > maxSize;

    /// <summary>Makes room for more input. The entries that were given earlier are no longer valid.</summary>
    public Memory<byte> GetFreeSpace()
    {
        int bytesToDrop = _state == State.InMessage ? _messageStart.Offset : _cursor.Offset;
        _buffer.MakeRoom(bytesToDrop);
        _cursor.Offset -= bytesToDrop;
        _messageStart.Offset -= bytesToDrop;
        if (_restartLine is { } restart)
        {
            _restartLine = restart with { Offset = restart.Offset - bytesToDrop };
        }

        return _buffer.FreeSpace;
    }

    /// <summary>Takes note of bytes that were put into the free space. Zero means that the input has ended.</summary>
    public void Advance(int count)
    {
        _buffer.Advance(count);
        InputEnded = count == 0;
    }

    /// <summary>Gives the next entry, or null if more input is needed or no entry is left.</summary>
    public LogEntry? Next()
    {
        while (_cursor.Offset < _buffer.Length)
        {
            byte current = _buffer[_cursor.Offset];

            // A byte-order mark has three bytes. If only its start may have arrived, more input is needed to tell.
            if (_state == State.BetweenMessages && MayStartIncompleteByteOrderMark(current))
            {
                return null;
            }

            // Each step moves the cursor or changes the state, and gives an entry if it has completed one.
            LogEntry? entry = _state switch
            {
                State.BetweenMessages => StepBetweenMessages(current),
                State.InStrayText => StepInStrayText(current),
                State.SeekingRestartLine => StepTowardsRestartLine(current),
                _ when _quotes.IsInString => StepInString(current),
                _ => StepInMessage(current),
            };
            entry ??= RefuseIfTooLarge();
            if (entry is not null)
            {
                return entry;
            }
        }

        return InputEnded ? ReportWhatIsStillOpen() : null;
    }

    private bool MayStartIncompleteByteOrderMark(byte current) =>
        current == JsonText.Utf8Mark[0] && Unread.Length < JsonText.Utf8Mark.Length && !InputEnded;

    private LogEntry? StepBetweenMessages(byte current)
    {
        // Logs that were joined with "cat" have a byte-order mark at the start of each part.
        if (Unread.StartsWith(JsonText.Utf8Mark))
        {
            _cursor.Offset += JsonText.Utf8Mark.Length;
            return null;
        }

        switch (current)
        {
            // The "[" and "," of the outer array count as indentation, so that its messages stand in one column.
            case (byte)'[' when !_isInOuterArray && !messagesAreArrays:
                _isInOuterArray = true;
                _cursor.Pass((byte)' ');
                return null;
            case (byte)',':
                _cursor.Pass((byte)' ');
                return null;
            case (byte)']' when _isInOuterArray:
                _isInOuterArray = false;
                _cursor.Pass(current);
                return null;
            case (byte)'{' or (byte)'[':
                OpenMessage(current);
                return null;
            case RecordSeparator or EndOfFileMark:
            case var _ when JsonText.IsSpace(current):
                _cursor.Pass(current);
                return null;
            default:
                _state = State.InStrayText;
                _quotes = default;
                return LogEntry.OfFault(_cursor.Line, LogFaults.StrayText);
        }
    }

    private void OpenMessage(byte bracket)
    {
        _state = State.InMessage;
        _messageStart = _cursor;
        _restartLine = null;
        _depth = 1;
        _lastNonSpace = bracket;
        _quotes = default;
        _cursor.Pass(bracket);
    }

    private LogEntry? StepInStrayText(byte current)
    {
        bool endsArrayItem = _isInOuterArray && !_quotes.IsInString && current is (byte)',' or (byte)']';
        if (endsArrayItem || JsonText.IsLineBreak(current))
        {
            _state = State.BetweenMessages;
            return null;
        }

        // Quotes are tracked so that a comma in a string, as in "a, {b", does not end the stray text. This text may be
        // read twice: first as part of a broken message, and again after the return to its restart line. If that "{"
        // could open a message the second time, each return could find a new bracket that never closes.
        _quotes.Pass(current);
        _cursor.Pass(current);
        return null;
    }

    private LogEntry? StepTowardsRestartLine(byte current)
    {
        if (StartsRestartLine(current))
        {
            _state = State.BetweenMessages;
            return null;
        }

        _cursor.Pass(current);
        return null;
    }

    private LogEntry? StepInString(byte current)
    {
        // A JSON string cannot hold a raw line break, so the string was never closed.
        if (JsonText.IsLineBreak(current))
        {
            return AbandonMessage(LogFaults.CutShort);
        }

        int plainBytes = _quotes.CountPlainBytes(Unread);
        if (plainBytes > 0)
        {
            _cursor.Offset += plainBytes;
            return null;
        }

        _quotes.Pass(current);
        _cursor.Pass(current);
        return null;
    }

    private LogEntry? StepInMessage(byte current)
    {
        if (StartsRestartLine(current))
        {
            _restartLine ??= _cursor;

            // Usually the line is only remembered, because the message may still close. It is given up at once in two
            // cases: the bytes of a refused message are not kept, so there would be no way back to this line later; and
            // a "{" that cannot continue the message proves that it was cut short.
            if (_state == State.InRefusedMessage || MustStartNewMessage(current))
            {
                return AbandonMessage(LogFaults.CutShort);
            }
        }

        _quotes.Pass(current);
        _cursor.Pass(current);
        if (!JsonText.IsSpace(current))
        {
            _lastNonSpace = current;
        }

        return current switch
        {
            (byte)'{' or (byte)'[' => OpenBracket(),
            (byte)'}' or (byte)']' => CloseBracket(),
            _ => null,
        };
    }

    // Within a value, JSON allows an object only after a colon, an opening square bracket or a comma. A "{" after
    // anything else cannot belong to the open message.
    private bool MustStartNewMessage(byte current) =>
        current == '{' && _lastNonSpace is not ((byte)':' or (byte)'[' or (byte)',');

    private LogEntry? OpenBracket()
    {
        _depth++;
        bool isTooDeep = _depth > maxDepth && _state == State.InMessage;
        return isTooDeep ? RefuseMessage(LogFaults.TooDeep(maxDepth)) : null;
    }

    private LogEntry? CloseBracket()
    {
        _depth--;
        if (_depth > 0)
        {
            return null;
        }

        bool isAlreadyReported = _state == State.InRefusedMessage;
        _state = State.BetweenMessages;
        if (isAlreadyReported)
        {
            return null;
        }

        return IsMessageTooLarge
            ? LogEntry.OfFault(_messageStart.Line, JsonText.TooLarge(maxSize))
            : LogEntry.OfMessage(_messageStart.Line, _buffer.Between(_messageStart.Offset, _cursor.Offset));
    }

    private LogEntry? RefuseIfTooLarge() =>
        _state == State.InMessage && IsMessageTooLarge ? RefuseMessage(JsonText.TooLarge(maxSize)) : null;

    private LogEntry? ReportWhatIsStillOpen()
    {
        if (_state == State.InMessage)
        {
            return AbandonMessage(LogFaults.CutShort);
        }

        if (_isInOuterArray)
        {
            _isInOuterArray = false;
            return LogEntry.OfFault(_cursor.Line, LogFaults.UnclosedArray);
        }

        return null;
    }

    /// <summary>Reports a message as soon as it exceeds a limit, and arranges to skip the rest of it.</summary>
    private LogEntry? RefuseMessage(string fault)
    {
        // A message that holds a restart line has probably been cut short and has swallowed the messages after it. They
        // are still in the buffer, so the splitter goes back to read them.
        if (_restartLine is not null)
        {
            return AbandonMessage(fault);
        }

        _state = State.InRefusedMessage;
        return LogEntry.OfFault(_messageStart.Line, fault);
    }

    /// <summary>Gives up on a message that will not close, and goes back to its restart line if one was seen.</summary>
    private LogEntry? AbandonMessage(string fault)
    {
        bool isAlreadyReported = _state == State.InRefusedMessage;
        _state = State.SeekingRestartLine;
        _cursor = _restartLine ?? _cursor;
        _restartLine = null;
        return isAlreadyReported ? null : LogEntry.OfFault(_messageStart.Line, fault);
    }

    private bool StartsRestartLine(byte current)
    {
        if (!_cursor.IsAtLineStart || JsonText.IsSpace(current))
        {
            return false;
        }

        // A closing bracket belongs to the message, unless it stands so far left that it closes the outer array.
        return current switch
        {
            (byte)'}' => false,
            (byte)']' => _isInOuterArray && (_cursor.Indent < _messageStart.Indent || _cursor.Indent == 0),
            _ => _cursor.Indent <= _messageStart.Indent,
        };
    }
}
