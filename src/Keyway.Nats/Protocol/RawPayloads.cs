using System.Buffers;
using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>
/// The serializers that Keyway gives to the NATS client. They pass a payload's bytes through unchanged, because Keyway
/// reads and writes the JSON itself.
/// </summary>
internal static class RawPayloads
{
    public static INatsSerialize<ReadOnlyMemory<byte>> Writer { get; } =
        NatsRawSerializer<ReadOnlyMemory<byte>>.Default;

    /// <summary>Copies a payload into a pooled buffer. For an empty payload, the client gives null instead.</summary>
    public static INatsDeserialize<PooledBuffer> Reader { get; } = new PooledBufferDeserializer();

    private sealed class PooledBufferDeserializer : INatsDeserialize<PooledBuffer>
    {
        public PooledBuffer Deserialize(in ReadOnlySequence<byte> buffer)
        {
            var bytes = PooledBuffer.Take();
            bytes.Append(buffer);
            return bytes;
        }
    }
}
