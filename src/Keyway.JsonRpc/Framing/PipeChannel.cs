using System.Buffers;
using System.IO.Pipelines;
using System.Runtime.CompilerServices;

namespace Keyway.JsonRpc;

/// <summary>A channel over bytes. It takes them from the pipe as they come, so a message may be larger than the pipe's buffer.</summary>
internal abstract class PipeChannel(PipeReader input, PipeWriter output, Stream[] owned) : MessageChannel
{
    /// <summary>Whether a message has begun and not ended.</summary>
    protected abstract bool IsInMessage { get; }

    public static PipeChannel Create(PipeReader input, PipeWriter output, Stream[] owned, JsonRpcOptions options) => options.Framing == JsonRpcFraming.Lines
        ? new LineChannel(input, output, owned, options.Json.MaxMessageSize)
        : new HeaderChannel(input, output, owned, options.Json.MaxMessageSize, options.MaxHeaderSize);

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public sealed override async ValueTask<Frame?> ReadAsync(CancellationToken cancellationToken)
    {
        while (true)
        {
            ReadResult read = await input.ReadAsync(cancellationToken).ConfigureAwait(false);
            ReadOnlySequence<byte> bytes = read.Buffer;
            Frame? frame = Take(ref bytes, read.IsCompleted);
            HasMore = !bytes.IsEmpty;
            input.AdvanceTo(bytes.Start, frame is null ? bytes.End : bytes.Start);
            if (frame is not null || read.IsCompleted)
            {
                return frame is null && (HasMore || IsInMessage) ? throw new FramingException("The stream ended in the middle of a message.") : frame;
            }
        }
    }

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
}
