using System.Buffers;
using System.Globalization;

namespace Keyway;

/// <summary>A message's text, or why the text at that line is no message.</summary>
internal readonly record struct LogEntry(long Line, ReadOnlyMemory<byte> Json, string? Fault = null);

/// <summary>
/// Cuts a log into messages by matching brackets, and leaves all other syntax to the reader of each message.
/// A JSON reader cannot do this: it has no way on after an error.
/// </summary>
/// <remarks>
/// A message that was cut short never closes. The splitter then goes back to its <em>restart</em>: the first later line
/// that is indented no more than the message was, and so starts the next one.
/// </remarks>
internal sealed class LogSplitter(int maxSize, int maxDepth, bool messagesAreArrays)
{
    private const string CutShort = "The message is not complete: a quote or a bracket is never closed.";

    private static readonly SearchValues<byte> StringStops = SearchValues.Create("\"\\\r\n"u8);

    private byte[] _buffer = new byte[64 * 1024];
    private int _length;
    private Cursor _at = new() { Line = 1, AtLineStart = true };
    private State _state;
    private bool _inArray;

    // The value being scanned.
    private Cursor _start;
    private Cursor? _restart;
    private long _depth;
    private byte _previous;
    private bool _inString;
    private bool _escaped;

    private enum State
    {
        BetweenValues,
        InValue,

        /// <summary>In a value that has been reported; its bytes are not kept.</summary>
        InRefusedValue,

        /// <summary>In text that has been reported and starts no value.</summary>
        InStrayText,

        /// <summary>In what is left of a broken value, up to its restart.</summary>
        SeekingRestart,
    }

    public bool InputEnded { get; private set; }

    /// <summary>Makes room for more input. Entries given earlier are no longer valid.</summary>
    public Memory<byte> GetFreeSpace()
    {
        int keep = _state == State.InValue ? _start.Offset : _at.Offset;
        byte[] target =
            (_length - keep) * 2L > _buffer.Length && _buffer.Length <= maxSize + 4096
                ? new byte[Math.Min(_buffer.Length * 2L, maxSize + 8192)]
                : _buffer;
        if (keep > 0 || target != _buffer)
        {
            _buffer.AsSpan(keep.._length).CopyTo(target);
            (_buffer, _length) = (target, _length - keep);
            _at.Offset -= keep;
            _start.Offset -= keep;
            _restart = _restart is { } restart ? restart with { Offset = restart.Offset - keep } : null;
        }

        return _buffer.AsMemory(_length);
    }

    /// <summary>Takes note of bytes put into the free space; none means the end of the input.</summary>
    public void Advance(int count)
    {
        _length += count;
        InputEnded = count == 0;
    }

    /// <summary>The next entry, or null if more input is needed or none is left.</summary>
    public LogEntry? Next()
    {
        while (_at.Offset < _length)
        {
            byte b = _buffer[_at.Offset];
            if (
                _state == State.BetweenValues
                && b == JsonText.Utf8Mark[0]
                && _length - _at.Offset < JsonText.Utf8Mark.Length
                && !InputEnded
            )
            {
                return null;
            }

            LogEntry? entry = _state switch
            {
                State.BetweenValues => StepBetweenValues(b),
                State.InStrayText => StepInStrayText(b),
                State.SeekingRestart => StepSeekingRestart(b),
                _ => _inString ? StepInString(b) : StepInValue(b),
            };
            if ((entry ?? RefuseIfTooLarge()) is { } found)
            {
                return found;
            }
        }

        return InputEnded ? AtEnd() : null;
    }

    private LogEntry? StepBetweenValues(byte b)
    {
        // Logs joined with "cat" have a byte-order mark at the start of each part.
        if (_buffer.AsSpan(_at.Offset.._length).StartsWith(JsonText.Utf8Mark))
        {
            _at.Offset += JsonText.Utf8Mark.Length;
            return null;
        }

        switch (b)
        {
            case (byte)'[' when !_inArray && !messagesAreArrays:
            case (byte)']' when _inArray:
                _inArray = !_inArray;
                break;
            case (byte)'{' or (byte)'[':
                (_state, _start, _restart, _depth, _previous, _inString, _escaped) = (
                    State.InValue,
                    _at,
                    null,
                    1,
                    b,
                    false,
                    false
                );
                break;

            // 0x1E separates records in RFC 7464, and 0x1A ends some files from Windows.
            case (byte)','
            or 0x1E
            or 0x1A:
                break;
            default:
                if (!JsonText.IsSpace(b))
                {
                    (_state, _inString, _escaped) = (State.InStrayText, false, false);
                    return new LogEntry(
                        _at.Line,
                        default,
                        "A message is a JSON object, but the text here does not start with \"{\"."
                    );
                }

                break;
        }

        // In "[{...}," and " {...}," the messages stand in one column.
        _at.Pass(b is (byte)'[' or (byte)',' && _state == State.BetweenValues ? (byte)' ' : b);
        return null;
    }

    private LogEntry? StepInStrayText(byte b)
    {
        if (b is (byte)'\r' or (byte)'\n' || (_inArray && !_inString && b is (byte)',' or (byte)']'))
        {
            _state = State.BetweenValues;
        }
        else
        {
            // Strings must end where they do inside a value, or each rewind could find a new bracket that never closes.
            (_inString, _escaped) = (_inString != (b == '"' && !_escaped), _inString && !_escaped && b == '\\');
            _at.Pass(b);
        }

        return null;
    }

    private LogEntry? StepSeekingRestart(byte b)
    {
        if (IsRestart(b))
        {
            _state = State.BetweenValues;
        }
        else
        {
            _at.Pass(b);
        }

        return null;
    }

    private LogEntry? StepInString(byte b)
    {
        if (b is (byte)'\r' or (byte)'\n')
        {
            return Abandon(CutShort);
        }

        int plain = _escaped ? 0 : _buffer.AsSpan(_at.Offset.._length).IndexOfAny(StringStops);
        if (plain != 0)
        {
            _at.Offset = plain < 0 ? _length : _at.Offset + plain;
            return null;
        }

        _inString = _escaped || b != '"';
        _escaped = !_escaped && b == '\\';
        _at.Pass(b);
        return null;
    }

    private LogEntry? StepInValue(byte b)
    {
        bool isRestart = IsRestart(b);
        if (isRestart)
        {
            _restart ??= _at;
        }

        // JSON allows an object only after these three, so here the next message has begun.
        // A refused value is not kept, so there would be no way back to this line later.
        if (
            isRestart
            && (_state == State.InRefusedValue || (b == '{' && _previous is not ((byte)':' or (byte)'[' or (byte)',')))
        )
        {
            return Abandon(CutShort);
        }

        _at.Pass(b);
        _previous = JsonText.IsSpace(b) ? _previous : b;
        _inString = b == '"';
        if (b is (byte)'{' or (byte)'[' && ++_depth > maxDepth && _state == State.InValue)
        {
            return Refuse(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"The message nests deeper than the limit of {maxDepth} levels (MaxDepth)."
                )
            );
        }

        if (b is not ((byte)'}' or (byte)']') || --_depth > 0)
        {
            return null;
        }

        LogEntry? entry =
            _state != State.InValue ? null
            : _at.Offset - _start.Offset > maxSize ? new LogEntry(_start.Line, default, JsonText.TooLarge(maxSize))
            : new LogEntry(_start.Line, _buffer.AsMemory(_start.Offset.._at.Offset));
        _state = State.BetweenValues;
        return entry;
    }

    private LogEntry? RefuseIfTooLarge() =>
        _state == State.InValue && _at.Offset - _start.Offset > maxSize ? Refuse(JsonText.TooLarge(maxSize)) : null;

    private LogEntry? AtEnd()
    {
        if (_state == State.InValue)
        {
            return Abandon(CutShort);
        }

        if (!_inArray)
        {
            return null;
        }

        _inArray = false;
        return new LogEntry(
            _at.Line,
            default,
            "The input ends before the array's closing \"]\" was found, so messages may be missing."
        );
    }

    /// <summary>Reports a value that is past a limit at once, and goes on to skip it.</summary>
    private LogEntry? Refuse(string fault)
    {
        // With a restart inside it, the value has swallowed the messages after it.
        if (_restart is not null)
        {
            return Abandon(fault);
        }

        _state = State.InRefusedValue;
        return new LogEntry(_start.Line, default, fault);
    }

    /// <summary>Gives up on a value that will not close.</summary>
    private LogEntry? Abandon(string fault)
    {
        LogEntry? entry = _state == State.InValue ? new LogEntry(_start.Line, default, fault) : null;
        (_state, _at, _restart) = (State.SeekingRestart, _restart ?? _at, null);
        return entry;
    }

    private bool IsRestart(byte b) =>
        _at.AtLineStart
        && !JsonText.IsSpace(b)
        && b switch
        {
            (byte)'}' => false,
            (byte)']' => _inArray && (_at.Indent < _start.Indent || _at.Indent == 0),
            _ => _at.Indent <= _start.Indent,
        };

    private struct Cursor
    {
        public int Offset;
        public long Line;
        public long Indent;
        public bool AtLineStart;
        private bool _afterCarriageReturn;

        public void Pass(byte b)
        {
            Offset++;
            if (b is (byte)'\r' or (byte)'\n')
            {
                Line += b == '\n' && _afterCarriageReturn ? 0 : 1;
                (Indent, AtLineStart) = (0, true);
            }
            else if (AtLineStart && JsonText.IsSpace(b))
            {
                Indent++;
            }
            else
            {
                AtLineStart = false;
            }

            _afterCarriageReturn = b == '\r';
        }
    }
}
