using System.Buffers;
using System.IO.Pipelines;

namespace Keyway.JsonRpc;

/// <summary>
/// A channel with one frame on each line. Blank lines are passed over, and the last line needs no line break.
/// </summary>
internal sealed class LineChannel(PipeReader input, PipeWriter output, Stream[] ownedStreams, int maxSize)
    : PipeChannel(input, output, ownedStreams)
{
    // As much of the current line as has arrived.
    private PooledBuffer _line = new();

    // True while the rest of a line that is too large is being dropped.
    private bool _isSkipping;

    // The input may end anywhere, because its end also ends the last line.
    protected override bool IsInsideFrame => false;

    public override void AppendFrame(PooledBuffer frames, ReadOnlySpan<byte> message)
    {
        frames.Append(message);
        frames.Append("\n"u8);
    }

    protected override ReceivedFrame? TakeFrame(ref ReadOnlySequence<byte> bytes, bool hasInputEnded)
    {
        // This runs even with no bytes, because the end of the input may complete a line.
        while (true)
        {
            ReceivedFrame? frame = TakeLine(ref bytes, hasInputEnded);
            if (frame is not null || bytes.IsEmpty)
            {
                return frame;
            }
        }
    }

    /// <summary>Takes the bytes up to the next line break, or all bytes if there is none.</summary>
    private ReceivedFrame? TakeLine(ref ReadOnlySequence<byte> bytes, bool hasInputEnded)
    {
        SequencePosition? lineBreak = bytes.PositionOf((byte)'\n');
        bool hasLineBreak = lineBreak is not null;
        ReadOnlySequence<byte> part = lineBreak is null ? bytes : bytes.Slice(0, lineBreak.Value);
        bytes = bytes.Slice(hasLineBreak ? part.Length + 1 : part.Length);
        if (_isSkipping)
        {
            _isSkipping = !hasLineBreak;
            return null;
        }

        if (_line.Length + part.Length > maxSize)
        {
            _isSkipping = !hasLineBreak;
            _line.Append(part.Slice(0, Math.Min(part.Length, KeptStartSize)));
            return HandOverLine(isTooLarge: true);
        }

        _line.Append(part);
        bool isComplete = hasLineBreak || hasInputEnded;
        if (isComplete && !JsonText.IsBlank(_line.Span))
        {
            return HandOverLine(isTooLarge: false);
        }

        if (hasLineBreak)
        {
            // The line was blank.
            _line.Truncate(0);
        }

        return null;
    }

    private ReceivedFrame HandOverLine(bool isTooLarge)
    {
        var frame = new ReceivedFrame(_line, isTooLarge);
        _line = PooledBuffer.Take();
        return frame;
    }
}
