using System.Buffers;
using System.IO.Pipelines;

namespace Keyway.JsonRpc;

/// <summary>One message on each line. Blank lines are passed over, and the last line needs no end.</summary>
internal sealed class LineChannel(PipeReader input, PipeWriter output, Stream[] owned, int maxSize)
    : PipeChannel(input, output, owned)
{
    private PooledBuffer _line = new();
    private bool _isSkipping;

    protected override bool IsInMessage => false;

    public override void Append(PooledBuffer frames, ReadOnlySpan<byte> message)
    {
        frames.Append(message);
        frames.Append("\n"u8);
    }

    protected override Frame? Take(ref ReadOnlySequence<byte> bytes, bool isLast)
    {
        do
        {
            SequencePosition? end = bytes.PositionOf((byte)'\n');
            ReadOnlySequence<byte> part = end is null ? bytes : bytes.Slice(0, end.Value);
            bytes = bytes.Slice(end is null ? part.Length : part.Length + 1);
            bool wasSkipping = _isSkipping;
            bool isTooLarge = _line.Length + part.Length > maxSize;
            _isSkipping = end is null && (wasSkipping || isTooLarge);
            if (wasSkipping)
            {
                continue;
            }

            _line.Append(isTooLarge ? part.Slice(0, Math.Min(part.Length, StartSize)) : part);
            if (isTooLarge || ((end is not null || isLast) && !JsonText.IsBlank(_line.Span)))
            {
                return new Frame(Interlocked.Exchange(ref _line, PooledBuffer.Take()), isTooLarge);
            }

            _line.Truncate(end is null ? _line.Length : 0);
        } while (!bytes.IsEmpty);
        return null;
    }
}
