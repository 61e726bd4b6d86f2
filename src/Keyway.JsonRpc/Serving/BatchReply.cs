namespace Keyway.JsonRpc;

/// <summary>Gathers the responses to a batch into one array.</summary>
internal sealed class BatchReply(int count, int maxSize)
{
    private readonly Lock _lock = new();
    private readonly PooledBuffer _array = new();
    private int _left = count;

    /// <summary>Adds one message's response, which is empty for a notification.</summary>
    /// <returns>After the last, the whole reply, which is empty if none is due; until then, null.</returns>
    public PooledBuffer? Add(RpcMessage message, ReadOnlySpan<byte> response)
    {
        lock (_lock)
        {
            if (!response.IsEmpty)
            {
                _array.Append(_array.Length == 0 ? "["u8 : ","u8);
                if (_array.Length + (long)response.Length < maxSize)
                {
                    _array.Append(response);
                }
                else
                {
                    RpcError
                        .From(
                            WireError.Refused(
                                RefusalReason.TooLarge,
                                "The batch's reply has no room for this response. " + JsonText.TooLarge(maxSize)
                            )
                        )
                        .WriteResponse(_array, message.Id);
                }
            }

            if (--_left > 0)
            {
                return null;
            }

            _array.Append(_array.Length == 0 ? [] : "]"u8);
            return _array;
        }
    }
}
