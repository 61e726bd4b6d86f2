using System.Buffers;
using System.IO.Pipelines;
using System.Runtime.CompilerServices;

namespace Keyway.JsonRpc;

/// <summary>A channel over bytes. It takes them from the pipe as they come, so a message may be larger than the pipe's buffer.</summary>
internal abstract class PipeChannel(PipeReader input, PipeWriter output, Stream[] owned) : MessageChannel
{
    // What is left of the last read. The pipe hears of it only when it holds no further message, as each call to the pipe takes its lock.
    private ReadOnlySequence<byte> _unread;
    private bool _isLast;

    /// <summary>Whether a message has begun and not ended.</summary>
    protected abstract bool IsInMessage { get; }

    public static PipeChannel Create(PipeReader input, PipeWriter output, Stream[] owned, JsonRpcOptions options) =>
        options.Framing == JsonRpcFraming.Lines
            ? new LineChannel(input, output, owned, options.Json.MaxMessageSize)
            : new HeaderChannel(input, output, owned, options.Json.MaxMessageSize, options.MaxHeaderSize);

    public sealed override ValueTask<Frame?> ReadAsync(CancellationToken cancellationToken) =>
        HasMore && TakeUnread() is { } frame ? new(frame) : ReadPipeAsync(cancellationToken);

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder))]
    public sealed override async ValueTask WriteAsync(ReadOnlyMemory<byte> frames, CancellationToken cancellationToken)
    {
        if ((await output.WriteAsync(frames, cancellationToken).ConfigureAwait(false)).IsCompleted)
        {
            throw new IOException("The peer no longer reads.");
        }
    }

    public sealed override async ValueTask CloseAsync()
    {
        // The streams go first: that ends a write that is stuck, which completing the pipe would wait for.
        foreach (Stream stream in owned)
        {
            await stream.DisposeAsync().ConfigureAwait(false);
        }

        await output.CompleteAsync().ConfigureAwait(false);
    }

    public sealed override ValueTask EndReadingAsync() => input.CompleteAsync();

    /// <summary>Consumes bytes from the front, and gives a message if they complete one.</summary>
    protected abstract Frame? Take(ref ReadOnlySequence<byte> bytes, bool isLast);

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<Frame?> ReadPipeAsync(CancellationToken cancellationToken)
    {
        Frame? frame;
        do
        {
            ReadResult read = await input.ReadAsync(cancellationToken).ConfigureAwait(false);
            (_unread, _isLast) = (read.Buffer, read.IsCompleted);
        } while ((frame = TakeUnread()) is null && !_isLast);
        return frame;
    }

    private Frame? TakeUnread()
    {
        Frame? frame = Take(ref _unread, _isLast);
        HasMore = frame is not null && !_unread.IsEmpty;
        if (frame is null && _isLast && (!_unread.IsEmpty || IsInMessage))
        {
            throw new FramingException("The stream ended in the middle of a message.");
        }

        if (!HasMore)
        {
            input.AdvanceTo(_unread.Start, _unread.End);
        }

        return frame;
    }
}
