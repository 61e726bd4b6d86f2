using System.Buffers;
using System.Buffers.Text;
using System.Globalization;
using System.IO.Pipelines;
using System.Text;

namespace Keyway.JsonRpc;

/// <summary>Headers, an empty line, and as many bytes as Content-Length says.</summary>
internal sealed class HeaderChannel(PipeReader input, PipeWriter output, Stream[] owned, int maxSize, int maxHeaderSize)
    : PipeChannel(input, output, owned)
{
    private long _headerSize;
    private long? _length;
    private PooledBuffer? _body;
    private long _toSkip;

    protected override bool IsInMessage => _headerSize > 0 || _toSkip > 0;

    private static ReadOnlySpan<byte> LengthHeader => "Content-Length: "u8;

    private static ReadOnlySpan<byte> HeadersEnd => "\r\n\r\n"u8;

    public override void Append(PooledBuffer frames, ReadOnlySpan<byte> message)
    {
        frames.Append(LengthHeader);
        frames.Append(message.Length);
        frames.Append(HeadersEnd);
        frames.Append(message);
    }

    protected override Frame? Take(ref ReadOnlySequence<byte> bytes, bool isLast)
    {
        if (!IsInMessage && TakeUsual(ref bytes) is { } usual)
        {
            return usual;
        }

        long skipped = Math.Min(_toSkip, bytes.Length);
        _toSkip -= skipped;
        bytes = bytes.Slice(skipped);
        if (_body is null && !TakeHeaders(ref bytes))
        {
            return null;
        }

        // The buffer grows with what arrives, not with what the header claims.
        PooledBuffer body = _body ??= PooledBuffer.Take();
        long length = _length!.Value;
        long wanted = length > maxSize ? Math.Min(length, StartSize) : length;
        ReadOnlySequence<byte> part = bytes.Slice(0, Math.Min(wanted - body.Length, bytes.Length));
        body.Append(part);
        bytes = bytes.Slice(part.End);
        if (body.Length < wanted)
        {
            return null;
        }

        (_headerSize, _length, _body, _toSkip) = (0, null, null, length - wanted);
        return new Frame(body, IsTooLarge: length > maxSize);
    }

    /// <summary>A message that is all in one piece, with no other header.</summary>
    private Frame? TakeUsual(ref ReadOnlySequence<byte> bytes)
    {
        ReadOnlySpan<byte> piece = bytes.FirstSpan;
        if (
            !piece.StartsWith(LengthHeader)
            || piece[LengthHeader.Length..] is not [>= (byte)'0', ..] rest
            || !Utf8Parser.TryParse(rest, out int length, out int digits)
            || !rest[digits..].StartsWith(HeadersEnd)
        )
        {
            return null;
        }

        int start = LengthHeader.Length + digits + HeadersEnd.Length;
        if (start > maxHeaderSize || length > maxSize || length > piece.Length - start)
        {
            return null;
        }

        var body = PooledBuffer.Take();
        body.Append(piece.Slice(start, length));
        bytes = bytes.Slice(start + length);
        return new Frame(body);
    }

    private bool TakeHeaders(ref ReadOnlySequence<byte> bytes)
    {
        while (true)
        {
            SequencePosition? end = bytes.PositionOf((byte)'\n');
            ReadOnlySequence<byte> line = end is null ? bytes : bytes.Slice(0, end.Value);
            if (_headerSize + line.Length >= maxHeaderSize)
            {
                throw new FramingException(
                    $"The headers are larger than the limit of {maxHeaderSize} bytes (MaxHeaderSize)."
                );
            }

            if (end is null)
            {
                return false;
            }

            bytes = bytes.Slice(line.Length + 1);
            ReadOnlySpan<byte> text = (line.IsSingleSegment ? line.FirstSpan : line.ToArray()).Trim(" \t\r"u8);
            if (!text.IsEmpty)
            {
                _headerSize += line.Length + 1;
                ReadHeader(text[JsonText.MarkLength(text)..]);
            }
            else if (_headerSize > 0)
            {
                return _length is not null
                    ? true
                    : throw new FramingException("A message has no Content-Length header.");
            }
        }
    }

    private void ReadHeader(ReadOnlySpan<byte> header)
    {
        int colon = header.IndexOf((byte)':');
        if (colon < 0 || header[0] is (byte)'{' or (byte)'[')
        {
            throw new FramingException(
                "A header was expected, such as Content-Length. If the peer sends one message a line, set Framing to Lines."
            );
        }

        if (Ascii.EqualsIgnoreCase(header[..colon], "Content-Length"u8))
        {
            _length =
                _length is null
                && long.TryParse(
                    header[(colon + 1)..],
                    NumberStyles.AllowLeadingWhite,
                    CultureInfo.InvariantCulture,
                    out long length
                )
                    ? length
                    : throw new FramingException("Content-Length must be given once, as a number of bytes.");
        }
    }
}
