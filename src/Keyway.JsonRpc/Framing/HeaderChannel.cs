using System.Buffers;
using System.Buffers.Text;
using System.Globalization;
using System.IO.Pipelines;
using System.Text;

namespace Keyway.JsonRpc;

/// <summary>
/// A channel that is framed as in the Language Server Protocol. Each frame has header lines, an empty line, and a body
/// of as many bytes as its Content-Length header says, as in <c>Content-Length: 2\r\n\r\n{}</c>. Other headers are
/// ignored. A frame may arrive in any number of pieces, so the fields keep how far the current frame has been read.
/// </summary>
internal sealed class HeaderChannel(
    PipeReader input,
    PipeWriter output,
    Stream[] ownedStreams,
    int maxSize,
    int maxHeaderSize
) : PipeChannel(input, output, ownedStreams)
{
    private long _headerBytesRead;
    private long? _contentLength;

    // As much of the body as has arrived. It is null until the headers have ended.
    private PooledBuffer? _body;

    // What is still to be dropped of a body that was too large.
    private long _bytesToSkip;

    protected override bool IsInsideFrame => _headerBytesRead > 0 || _bytesToSkip > 0;

    private static ReadOnlySpan<byte> LengthHeader => "Content-Length: "u8;

    private static ReadOnlySpan<byte> HeadersEnd => "\r\n\r\n"u8;

    public override void AppendFrame(PooledBuffer frames, ReadOnlySpan<byte> message)
    {
        frames.Append(LengthHeader);
        frames.Append(message.Length);
        frames.Append(HeadersEnd);
        frames.Append(message);
    }

    protected override ReceivedFrame? TakeFrame(ref ReadOnlySequence<byte> bytes, bool hasInputEnded)
    {
        if (!IsInsideFrame && TakeUsualFrame(ref bytes) is { } usual)
        {
            return usual;
        }

        long skipped = Math.Min(_bytesToSkip, bytes.Length);
        _bytesToSkip -= skipped;
        bytes = bytes.Slice(skipped);

        if (_body is null)
        {
            bool haveHeadersEnded = TakeHeaders(ref bytes);
            if (!haveHeadersEnded)
            {
                return null;
            }

            // The buffer grows with what arrives, and not with what the header claims.
            _body = PooledBuffer.Take();
        }

        return TakeBody(ref bytes, _body, _contentLength!.Value);
    }

    /// <summary>A shortcut for a frame that has arrived in one piece, and has no header but Content-Length.</summary>
    /// <returns>The frame, or null with nothing taken if the shortcut does not apply.</returns>
    private ReceivedFrame? TakeUsualFrame(ref ReadOnlySequence<byte> bytes)
    {
        ReadOnlySpan<byte> piece = bytes.FirstSpan;
        if (!piece.StartsWith(LengthHeader))
        {
            return null;
        }

        // Utf8Parser would accept a sign, which a length must not have.
        ReadOnlySpan<byte> afterName = piece[LengthHeader.Length..];
        bool startsWithDigit = afterName is [>= (byte)'0' and <= (byte)'9', ..];
        if (!startsWithDigit || !Utf8Parser.TryParse(afterName, out int length, out int digitCount))
        {
            return null;
        }

        int bodyStart = LengthHeader.Length + digitCount + HeadersEnd.Length;
        bool isOnlyHeader = afterName[digitCount..].StartsWith(HeadersEnd);
        bool isWithinLimits = bodyStart <= maxHeaderSize && length <= maxSize;
        bool hasWholeBody = length <= piece.Length - bodyStart;
        if (!isOnlyHeader || !isWithinLimits || !hasWholeBody)
        {
            return null;
        }

        var body = PooledBuffer.Take();
        body.Append(piece.Slice(bodyStart, length));
        bytes = bytes.Slice(bodyStart + length);
        return new ReceivedFrame(body);
    }

    /// <summary>Takes whole header lines. Gives true once it has taken the empty line that ends the headers.</summary>
    private bool TakeHeaders(ref ReadOnlySequence<byte> bytes)
    {
        while (TryTakeLine(ref bytes, out ReadOnlySequence<byte> line))
        {
            ReadOnlySpan<byte> text = line.IsSingleSegment ? line.FirstSpan : line.ToArray();
            text = text.Trim(" \t\r"u8);
            if (!text.IsEmpty)
            {
                _headerBytesRead += line.Length + 1;
                int byteOrderMarkLength = JsonText.MarkLength(text);
                ReadHeader(text[byteOrderMarkLength..]);
                continue;
            }

            // Empty lines between frames are passed over.
            if (_headerBytesRead == 0)
            {
                continue;
            }

            if (_contentLength is null)
            {
                throw new FramingException("A message has no Content-Length header.");
            }

            return true;
        }

        return false;
    }

    /// <summary>Takes one line of the headers. A line whose end has not arrived is left where it is.</summary>
    private bool TryTakeLine(ref ReadOnlySequence<byte> bytes, out ReadOnlySequence<byte> line)
    {
        SequencePosition? lineBreak = bytes.PositionOf((byte)'\n');
        line = lineBreak is null ? bytes : bytes.Slice(0, lineBreak.Value);
        if (_headerBytesRead + line.Length >= maxHeaderSize)
        {
            throw new FramingException(
                $"The headers are larger than the limit of {maxHeaderSize} bytes (MaxHeaderSize)."
            );
        }

        if (lineBreak is null)
        {
            return false;
        }

        bytes = bytes.Slice(line.Length + 1);
        return true;
    }

    private void ReadHeader(ReadOnlySpan<byte> header)
    {
        int colon = header.IndexOf((byte)':');

        // A line of JSON usually has a colon too, and would otherwise be ignored as an unknown header.
        bool looksLikeJson = header is [(byte)'{' or (byte)'[', ..];
        if (colon < 0 || looksLikeJson)
        {
            throw new FramingException(
                "A header was expected, such as Content-Length. "
                    + "If the peer sends one message a line, set Framing to Lines."
            );
        }

        if (!Ascii.EqualsIgnoreCase(header[..colon], "Content-Length"u8))
        {
            return;
        }

        ReadOnlySpan<byte> value = header[(colon + 1)..];
        bool isNumber = long.TryParse(
            value,
            NumberStyles.AllowLeadingWhite,
            CultureInfo.InvariantCulture,
            out long size
        );
        if (!isNumber || _contentLength is not null)
        {
            throw new FramingException("Content-Length must be given once, as a number of bytes.");
        }

        _contentLength = size;
    }

    /// <summary>
    /// Adds bytes to the body, and gives the frame once the body is complete. If the body is too large, only its start
    /// is kept, and later reads skip the rest.
    /// </summary>
    private ReceivedFrame? TakeBody(ref ReadOnlySequence<byte> bytes, PooledBuffer body, long contentLength)
    {
        bool isTooLarge = contentLength > maxSize;
        long lengthToKeep = isTooLarge ? Math.Min(contentLength, KeptStartSize) : contentLength;
        ReadOnlySequence<byte> part = bytes.Slice(0, Math.Min(lengthToKeep - body.Length, bytes.Length));
        body.Append(part);
        bytes = bytes.Slice(part.End);
        if (body.Length < lengthToKeep)
        {
            return null;
        }

        _headerBytesRead = 0;
        _contentLength = null;
        _body = null;
        _bytesToSkip = contentLength - lengthToKeep;
        return new ReceivedFrame(body, isTooLarge);
    }
}
