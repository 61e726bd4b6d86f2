using System.Buffers;
using System.IO.Pipelines;
using System.Text;

namespace Keyway;

/// <summary>Presents JSON text in any Unicode encoding as UTF-8.</summary>
internal static class Utf8Stream
{
    /// <summary>Wraps the stream. Disposing the wrapper leaves the stream open.</summary>
    public static async ValueTask<Stream> OpenAsync(Stream text, CancellationToken cancellationToken)
    {
        const int Telling = 4;
        PipeReader pipe = PipeReader.Create(text, new StreamPipeReaderOptions(bufferSize: 64 * 1024, leaveOpen: true));
        ReadOnlySequence<byte> start = (
            await pipe.ReadAtLeastAsync(Telling, cancellationToken).ConfigureAwait(false)
        ).Buffer;
        Encoding? encoding = JsonText.DetectWideEncoding(start.Slice(0, Math.Min(Telling, start.Length)).ToArray());
        pipe.AdvanceTo(start.Start);
        return encoding is null
            ? pipe.AsStream()
            : Encoding.CreateTranscodingStream(pipe.AsStream(), encoding, Encoding.UTF8);
    }
}
