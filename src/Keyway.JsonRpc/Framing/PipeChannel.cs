using System.Buffers;
using System.IO.Pipelines;
using System.Runtime.CompilerServices;

namespace Keyway.JsonRpc;

/// <summary>
/// A channel over plain bytes. This class moves the bytes, and <see cref="HeaderChannel"/> or <see cref="LineChannel"/>
/// finds the frames in them. Bytes are taken from the pipe as they come, so a frame may be larger than the pipe's
/// buffer.
/// </summary>
/// <param name="input">What the peer sends.</param>
/// <param name="output">What the peer gets.</param>
/// <param name="ownedStreams">The streams under the pipes, if any. They are disposed when the channel closes.</param>
internal abstract class PipeChannel(PipeReader input, PipeWriter output, Stream[] ownedStreams) : MessageChannel
{
    private const int StreamBufferSize = 16 * 1024;

    // What is left of the last read from the pipe.
    private ReadOnlySequence<byte> _unread;
    private bool _hasInputEnded;

    /// <summary>Whether a frame has begun that needs more bytes, so that the input must not end here.</summary>
    protected abstract bool IsInsideFrame { get; }

    public static PipeChannel OverStreams(Stream input, Stream output, JsonRpcOptions options)
    {
        var reader = PipeReader.Create(
            input,
            new StreamPipeReaderOptions(bufferSize: StreamBufferSize, leaveOpen: true)
        );
        var writer = PipeWriter.Create(output, new StreamPipeWriterOptions(leaveOpen: true));
        return OverPipes(reader, writer, ownedStreams: [output, input], options);
    }

    public static PipeChannel OverPipes(
        PipeReader input,
        PipeWriter output,
        Stream[] ownedStreams,
        JsonRpcOptions options
    )
    {
        if (options.Framing == JsonRpcFraming.Lines)
        {
            return new LineChannel(input, output, ownedStreams, options.Json.MaxMessageSize);
        }

        return new HeaderChannel(input, output, ownedStreams, options.Json.MaxMessageSize, options.MaxHeaderSize);
    }

    public sealed override ValueTask<ReceivedFrame?> ReadAsync(CancellationToken cancellationToken)
    {
        if (HasBufferedBytes && TakeUnreadFrame() is { } frame)
        {
            return new ValueTask<ReceivedFrame?>(frame);
        }

        return ReadFromPipeAsync(cancellationToken);
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder))]
    public sealed override async ValueTask WriteAsync(ReadOnlyMemory<byte> frames, CancellationToken cancellationToken)
    {
        FlushResult flush = await output.WriteAsync(frames, cancellationToken).ConfigureAwait(false);
        if (flush.IsCompleted)
        {
            throw new IOException("The peer no longer reads.");
        }
    }

    public sealed override async ValueTask CloseAsync()
    {
        // The streams are disposed before the pipe is completed, because disposing them ends a write that is stuck.
        // Completing the pipe first would wait for that write.
        foreach (Stream stream in ownedStreams)
        {
            await stream.DisposeAsync().ConfigureAwait(false);
        }

        await output.CompleteAsync().ConfigureAwait(false);
    }

    public sealed override ValueTask EndReadingAsync() => input.CompleteAsync();

    /// <summary>Removes bytes from the front of <paramref name="bytes"/>, up to the end of one frame.</summary>
    /// <returns>The frame, or null if it needs more bytes. The subclass keeps the part that it has taken.</returns>
    protected abstract ReceivedFrame? TakeFrame(ref ReadOnlySequence<byte> bytes, bool hasInputEnded);

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<ReceivedFrame?> ReadFromPipeAsync(CancellationToken cancellationToken)
    {
        while (true)
        {
            ReadResult read = await input.ReadAsync(cancellationToken).ConfigureAwait(false);
            _unread = read.Buffer;
            _hasInputEnded = read.IsCompleted;

            ReceivedFrame? frame = TakeUnreadFrame();
            if (frame is not null || _hasInputEnded)
            {
                return frame;
            }
        }
    }

    private ReceivedFrame? TakeUnreadFrame()
    {
        ReceivedFrame? frame = TakeFrame(ref _unread, _hasInputEnded);
        HasBufferedBytes = frame is not null && !_unread.IsEmpty;

        bool hasPartOfFrame = frame is null && (!_unread.IsEmpty || IsInsideFrame);
        if (hasPartOfFrame && _hasInputEnded)
        {
            throw new FramingException("The stream ended in the middle of a message.");
        }

        // Each call to the pipe takes its lock. So the pipe is told what was used only when no further frame is left.
        if (!HasBufferedBytes)
        {
            input.AdvanceTo(consumed: _unread.Start, examined: _unread.End);
        }

        return frame;
    }
}
