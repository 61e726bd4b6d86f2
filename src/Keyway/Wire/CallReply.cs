namespace Keyway.Transports;

/// <summary>What a <see cref="CallReply"/> holds.</summary>
public enum CallReplyKind
{
    /// <summary>The JSON of a result, or of one item of a stream. It is empty if the action returns nothing.</summary>
    Result,

    /// <summary>
    /// The JSON of an error: an object with a <c>message</c>, a <c>kind</c>, and the fields of that kind.
    /// </summary>
    Error,

    /// <summary>A stream, whose replies are in <see cref="CallReply.Items"/>.</summary>
    Stream,
}

/// <summary>
/// The answer to a call, as bytes. A <see cref="Gate{TSchema}"/> gives one. Your transport carries its kind and its
/// JSON to the other side, and makes an equal reply there for the dispatcher.
/// </summary>
public sealed class CallReply
{
    private CallReply(CallReplyKind kind, ReadOnlyMemory<byte> json, IAsyncEnumerable<CallReply> items)
    {
        Kind = kind;
        Json = json;
        Items = items;
    }

    /// <summary>Whether this is a result, an error or a stream.</summary>
    public CallReplyKind Kind { get; }

    /// <summary>The result or the error as UTF-8 JSON, on one line. It is empty for a stream.</summary>
    public ReadOnlyMemory<byte> Json { get; }

    /// <summary>
    /// The replies of a stream: a result for each item, and last an error if the stream fails. Enumerate them once at
    /// most. For the other kinds there are none.
    /// </summary>
    public IAsyncEnumerable<CallReply> Items { get; }

    /// <summary>Creates a reply that is a result, or an item of a stream.</summary>
    /// <param name="json">The JSON that the gate's reply had.</param>
    public static CallReply Result(ReadOnlyMemory<byte> json) =>
        new(CallReplyKind.Result, json, AsyncEnumerable.Empty<CallReply>());

    /// <summary>Creates a reply that is an error.</summary>
    /// <param name="json">The JSON that the gate's reply had.</param>
    public static CallReply Error(ReadOnlyMemory<byte> json) =>
        new(CallReplyKind.Error, json, AsyncEnumerable.Empty<CallReply>());

    /// <summary>Creates a reply that is a stream.</summary>
    /// <param name="items">The stream's replies, as they arrive.</param>
    public static CallReply Stream(IAsyncEnumerable<CallReply> items)
    {
        ArgumentNullException.ThrowIfNull(items);
        return new(CallReplyKind.Stream, json: default, items);
    }

    internal static CallReply From(WireError error)
    {
        using var json = PooledBuffer.Take();
        error.WriteObject(json);
        return Error(json.Span.ToArray());
    }
}
