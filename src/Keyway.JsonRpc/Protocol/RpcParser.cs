using System.Text.Json;

namespace Keyway.JsonRpc;

/// <summary>
/// Turns the bytes of a frame into one message or a batch. Bad input does not make it throw: it gives a message whose
/// <see cref="RpcMessage.Fault"/> is the error to answer with.
/// </summary>
internal static class RpcParser
{
    public static ParsedFrame Parse(ReceivedFrame frame, JsonRpcOptions options)
    {
        int byteOrderMarkLength = JsonText.MarkLength(frame.Bytes.Span);
        var message = RpcMessage.Take(frame.Bytes.Memory[byteOrderMarkLength..], frame.Bytes);
        if (frame.IsTooLarge)
        {
            return ParseTooLarge(message, options);
        }

        if (RpcMessageReader.TryReadUsualLayout(message, options.Json.MaxDepth))
        {
            return ParsedFrame.OfMessage(message);
        }

        return ParseInFull(message, options, mayBeBatch: true);
    }

    private static ParsedFrame ParseTooLarge(RpcMessage message, JsonRpcOptions options)
    {
        // Only the start of the message was kept. It is read for the id, which tells whose call has failed.
        ParseInFull(message, options, mayBeBatch: false);

        string damage = JsonText.TooLarge(options.Json.MaxMessageSize);
        message.Fault = RpcError.From(WireError.Refused(RefusalReason.TooLarge, damage));
        return ParsedFrame.Damaged(message, damage);
    }

    private static ParsedFrame ParseInFull(RpcMessage message, JsonRpcOptions options, bool mayBeBatch)
    {
        int maxDepth = options.Json.MaxDepth;
        var reader = new Utf8JsonReader(message.Source.Span, new JsonReaderOptions { MaxDepth = maxDepth });
        try
        {
            reader.Read();
            if (mayBeBatch && reader.TokenType == JsonTokenType.StartArray)
            {
                return ParseBatch(ref reader, message, options.MaxBatchLength);
            }

            RpcMessageReader.Read(message, ref reader);
            ThrowIfMoreFollows(ref reader);
            return ParsedFrame.OfMessage(message);
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            string damage = JsonText.Reason(exception);

            // The reader throws the same kind of exception for too deep JSON as for broken JSON, so its depth has to
            // tell them apart. On an opening bracket, CurrentDepth does not count that bracket yet, hence the "- 1".
            bool isTooDeep = reader.CurrentDepth >= maxDepth - 1;
            message.Fault = isTooDeep ? RpcError.InvalidRequest(damage) : RpcError.ParseError(reason: null);
            return ParsedFrame.Damaged(message, damage);
        }
    }

    /// <summary>
    /// Reads the messages of a batch. An empty or overlong batch is answered with a single error. That error is set as
    /// the fault of <paramref name="whole"/>, the message that stands for the whole frame.
    /// </summary>
    private static ParsedFrame ParseBatch(ref Utf8JsonReader reader, RpcMessage whole, int maxLength)
    {
        List<RpcMessage> batch = [];
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            if (batch.Count == maxLength)
            {
                string reason = $"The batch is longer than the limit of {maxLength} messages (MaxBatchLength).";
                whole.Fault = RpcError.InvalidRequest(reason);
                return ParsedFrame.OfMessage(whole);
            }

            var message = RpcMessage.Take(whole.Source, buffer: null);
            RpcMessageReader.Read(message, ref reader);
            batch.Add(message);
        }

        ThrowIfMoreFollows(ref reader);
        if (batch.Count == 0)
        {
            whole.Fault = RpcError.InvalidRequest(reason: null);
            return ParsedFrame.OfMessage(whole);
        }

        return ParsedFrame.OfBatch(batch);
    }

    // The reader itself throws if it finds anything after the outermost value.
    private static void ThrowIfMoreFollows(ref Utf8JsonReader reader) => reader.Read();
}
