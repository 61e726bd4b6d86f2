namespace Keyway;

/// <summary>
/// What came back for a remote call: an <see cref="Error"/>, the <see cref="Items"/> of a stream, or else the
/// result's <see cref="Json"/>.
/// </summary>
/// <param name="Json">The result's JSON. It is empty if the action returns nothing.</param>
/// <param name="Owner">The buffer that holds the reply's bytes. It is disposed once the reply has been read.</param>
internal readonly record struct Reply(ReadOnlyMemory<byte> Json = default, PooledBuffer? Owner = null)
{
    public WireError? Error { get; init; }

    /// <summary>The open file that the result refers to. It goes to the caller with the result.</summary>
    public IDisposable? Download { get; init; }

    /// <summary>The JSON of each item. An item's bytes are valid only until the next item is asked for.</summary>
    public IAsyncEnumerable<ReadOnlyMemory<byte>>? Items { get; init; }
}
