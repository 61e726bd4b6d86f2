namespace Keyway.JsonRpc;

/// <summary>Collects the responses to the calls of a batch into one JSON array, in the order that they end.</summary>
/// <param name="callCount">How many calls the batch has, notifications included.</param>
/// <param name="maxSize">The limit on the reply's size. A response that would pass it is replaced by an error.</param>
internal sealed class BatchReply(int callCount, int maxSize)
{
    private readonly Lock _lock = new();
    private int _unansweredCalls = callCount;

    /// <summary>The reply, once every call has been added. It is empty if the batch had only notifications.</summary>
    public PooledBuffer Json { get; } = new();

    /// <summary>Adds the response to one call. A notification must be added too, with an empty response.</summary>
    /// <returns>True if this was the last call, so that the reply is complete.</returns>
    public bool Add(RpcMessage call, ReadOnlySpan<byte> response)
    {
        lock (_lock)
        {
            if (!response.IsEmpty)
            {
                AppendItem(call, response);
            }

            _unansweredCalls--;
            if (_unansweredCalls > 0)
            {
                return false;
            }

            if (Json.Length > 0)
            {
                Json.Append("]"u8);
            }

            return true;
        }
    }

    private void AppendItem(RpcMessage call, ReadOnlySpan<byte> response)
    {
        Json.Append(Json.Length == 0 ? "["u8 : ","u8);

        // The comparison leaves one byte for the closing bracket.
        if (Json.Length + (long)response.Length < maxSize)
        {
            Json.Append(response);
            return;
        }

        string reason = "The batch's reply has no room for this response. " + JsonText.TooLarge(maxSize);
        RpcError.From(WireError.Refused(RefusalReason.TooLarge, reason)).WriteResponse(Json, call.Id);
    }
}
