using System.Text.Json;

namespace Keyway.JsonRpc;

/// <summary>What a frame held: one message or a batch.</summary>
/// <param name="Single">The message; for a frame that could not be read, one with a fault and whatever was read first.</param>
/// <param name="Batch">The messages of a batch.</param>
/// <param name="Damage">Why the frame could not be read.</param>
internal readonly record struct Parsed(RpcMessage? Single, List<RpcMessage>? Batch = null, string? Damage = null);

internal static class RpcParser
{
    public static Parsed Parse(Frame frame, JsonRpcOptions options)
    {
        ReadOnlyMemory<byte> bytes = frame.Bytes.Memory[JsonText.MarkLength(frame.Bytes.Span)..];
        var message = RpcMessage.Over(bytes, frame.Bytes);
        if (!frame.IsTooLarge && message.TryReadUsual(options.Json.MaxDepth))
        {
            return new(message);
        }

        var reader = new Utf8JsonReader(bytes.Span, new JsonReaderOptions { MaxDepth = options.Json.MaxDepth });
        string? damage = null;
        try
        {
            reader.Read();
            if (reader.TokenType == JsonTokenType.StartArray && !frame.IsTooLarge)
            {
                return ParseBatch(ref reader, bytes, message, options.MaxBatchLength);
            }

            message.Read(ref reader);

            // Throws if anything follows.
            reader.Read();
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            damage = JsonText.Reason(exception);
            message.Fault =
                reader.CurrentDepth >= options.Json.MaxDepth - 1
                    ? RpcError.InvalidRequest(damage)
                    : RpcError.ParseError(null);
        }

        if (frame.IsTooLarge)
        {
            damage = JsonText.TooLarge(options.Json.MaxMessageSize);
            message.Fault = RpcError.From(WireError.Refused(RefusalReason.TooLarge, damage));
        }

        return new(message, Damage: damage);
    }

    private static Parsed ParseBatch(
        ref Utf8JsonReader reader,
        ReadOnlyMemory<byte> bytes,
        RpcMessage whole,
        int maxLength
    )
    {
        List<RpcMessage> batch = [];
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            if (batch.Count == maxLength)
            {
                whole.Fault = RpcError.InvalidRequest(
                    $"The batch is longer than the limit of {maxLength} messages (MaxBatchLength)."
                );
                return new(whole);
            }

            batch.Add(RpcMessage.Over(bytes, owner: null));
            batch[^1].Read(ref reader);
        }

        reader.Read();
        whole.Fault = RpcError.InvalidRequest(null);
        return batch.Count == 0 ? new(whole) : new(null, batch);
    }
}
