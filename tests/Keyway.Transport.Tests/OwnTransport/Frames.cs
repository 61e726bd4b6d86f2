using System.Buffers.Binary;
using System.Text;

namespace Keyway.Transport.Tests;

/// <summary>Sends pieces of bytes over a stream, each with its length in front.</summary>
public static class Frames
{
    private const int MaxLength = 1024 * 1024;

    public static async Task WriteAsync(Stream stream, ReadOnlyMemory<byte> bytes, CancellationToken token)
    {
        byte[] frame = new byte[sizeof(int) + bytes.Length];
        BinaryPrimitives.WriteInt32BigEndian(frame, bytes.Length);
        bytes.CopyTo(frame.AsMemory(sizeof(int)));
        await stream.WriteAsync(frame, token);
    }

    public static async Task<byte[]> ReadAsync(Stream stream, CancellationToken token)
    {
        byte[] prefix = new byte[sizeof(int)];
        await stream.ReadExactlyAsync(prefix, token);
        int length = BinaryPrimitives.ReadInt32BigEndian(prefix);
        if (length is < 0 or > MaxLength)
        {
            throw new IOException($"A frame has at most {MaxLength} bytes.");
        }

        byte[] bytes = new byte[length];
        await stream.ReadExactlyAsync(bytes, token);
        return bytes;
    }

    public static Task WriteTextAsync(Stream stream, string text, CancellationToken token) =>
        WriteAsync(stream, Encoding.UTF8.GetBytes(text), token);

    public static async Task<string> ReadTextAsync(Stream stream, CancellationToken token) =>
        Encoding.UTF8.GetString(await ReadAsync(stream, token));
}
