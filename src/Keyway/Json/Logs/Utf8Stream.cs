using System.Buffers;
using System.IO.Pipelines;
using System.Text;

namespace Keyway;

/// <summary>
/// Presents a stream of JSON messages in UTF-8, UTF-16 or UTF-32 as UTF-8, which is the only encoding that
/// <see cref="LogSplitter"/> reads.
/// </summary>
internal static class Utf8Stream
{
    private const int BytesThatTellEncoding = 4;

    /// <summary>Wraps a stream of JSON text. Disposing the wrapper leaves the stream open.</summary>
    public static async ValueTask<Stream> OpenAsync(Stream text, CancellationToken cancellationToken)
    {
        PipeReader pipe = PipeReader.Create(text, new StreamPipeReaderOptions(bufferSize: 64 * 1024, leaveOpen: true));
        ReadResult read = await pipe.ReadAtLeastAsync(BytesThatTellEncoding, cancellationToken).ConfigureAwait(false);
        byte[] firstBytes = read.Buffer.Slice(0, Math.Min(BytesThatTellEncoding, read.Buffer.Length)).ToArray();

        // Nothing is consumed, so the wrapper starts at the first byte.
        pipe.AdvanceTo(read.Buffer.Start);

        if (JsonText.DetectWideEncoding(firstBytes) is { } wideEncoding)
        {
            return Encoding.CreateTranscodingStream(pipe.AsStream(), wideEncoding, Encoding.UTF8);
        }

        return pipe.AsStream();
    }
}
