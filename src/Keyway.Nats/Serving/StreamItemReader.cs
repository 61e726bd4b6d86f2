namespace Keyway.Nats;

/// <summary>
/// Reads a handler's stream one item at a time. A slow item may take longer than one request of the caller, so the
/// read that is under way is kept, and the next request waits for the same read.
/// </summary>
internal sealed class StreamItemReader(ServedStream stream) : IAsyncDisposable
{
    private Task<bool>? _reading;

    /// <summary>The JSON of the item that <see cref="ReadAsync"/> has read.</summary>
    public PooledBuffer Current { get; } = PooledBuffer.Take();

    /// <summary>The error that ended the stream, or null.</summary>
    public WireError? Error => stream.Error;

    /// <summary>
    /// Reads an item into <see cref="Current"/>, and gives false if the stream has ended. Until <see cref="Advance"/>
    /// is called, every call gives the same task.
    /// </summary>
    public Task<bool> ReadAsync() => _reading ??= stream.WriteNextAsync(Current).AsTask();

    /// <summary>Forgets the current item, so that the next read takes a new item from the handler.</summary>
    public void Advance()
    {
        _reading = null;
        Current.Truncate(0);
    }

    public async ValueTask DisposeAsync()
    {
        // A read that is under way still uses the stream and the buffer.
        if (_reading is not null)
        {
            await _reading.ConfigureAwait(false);
        }

        await stream.DisposeAsync().ConfigureAwait(false);
        Current.Dispose();
    }
}
