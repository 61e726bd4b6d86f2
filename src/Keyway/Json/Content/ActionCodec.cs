using System.Diagnostics;
using System.Text.Json;

namespace Keyway;

/// <summary>
/// Reads and writes the messages of one action, for code that knows the action only by name. The one subclass knows
/// the action's types, and hands the work to a <see cref="ContentCodec{TContent}"/>.
/// </summary>
/// <remarks>
/// There are two ways to read. The fast way calls the content's converter directly, and either accepts the content or
/// gives up with no reason. The caller then turns to the full way, which decides, and explains what it refuses.
/// </remarks>
internal abstract class ActionCodec<TSchema>
    where TSchema : ISchema<TSchema>
{
    /// <summary>Reads good content from the reader's token on, by the fast way. It gives null on any doubt.</summary>
    public abstract Message<TSchema>? TryReadMessage(ref Utf8JsonReader reader);

    /// <summary>Reads good content that was cut from a message, by the fast way. It gives null on any doubt.</summary>
    public abstract Message<TSchema>? TryReadMessage(ReadOnlySpan<byte> content);

    /// <summary>
    /// Reads good content by the fast way and sends it to its handler, without making a message. On any doubt it sends
    /// nothing and gives false.
    /// </summary>
    public abstract bool TrySend(
        ReadOnlySpan<byte> content,
        Dispatcher<TSchema> dispatcher,
        CancellationToken cancellationToken,
        out ValueTask<object?> result
    );

    /// <summary>Reads well-formed JSON by the full way. For bad content, it gives null and the error.</summary>
    public abstract Message<TSchema>? ReadMessage(
        ReadOnlySpan<byte> content,
        ContentPlace place,
        out InvalidContentException? error
    );

    public abstract void WriteContent(Utf8JsonWriter writer, Message<TSchema> message);

    /// <summary>Serializes the content of a message. It gives null if the action takes no content.</summary>
    public abstract JsonElement? ContentAsElement(Message<TSchema> message);
}

/// <summary>The <see cref="ActionCodec{TSchema}"/> of an action with these types of content and result.</summary>
internal sealed class ActionCodec<TSchema, TContent, TResult>(
    Key<TSchema, TContent, TResult> key,
    JsonContract contract
) : ActionCodec<TSchema>
    where TSchema : ISchema<TSchema>
{
    private readonly ContentCodec<TContent> _contentCodec = new(key, contract);

    public override Message<TSchema>? TryReadMessage(ref Utf8JsonReader reader)
    {
        CarriedMessages.Note(key);
        return _contentCodec.TryRead(ref reader, out TContent value) ? key.CreateMessage(value) : null;
    }

    public override Message<TSchema>? TryReadMessage(ReadOnlySpan<byte> content)
    {
        CarriedMessages.Note(key);
        return _contentCodec.TryRead(content, out TContent value) ? key.CreateMessage(value) : null;
    }

    [DebuggerNonUserCode]
    [StackTraceHidden]
    public override bool TrySend(
        ReadOnlySpan<byte> content,
        Dispatcher<TSchema> dispatcher,
        CancellationToken cancellationToken,
        out ValueTask<object?> result
    )
    {
        if (!_contentCodec.TryRead(content, out TContent value))
        {
            result = default;
            return false;
        }

        result = PendingResults.Box(dispatcher.SendAsync(key, value, cancellationToken));
        return true;
    }

    public override Message<TSchema>? ReadMessage(
        ReadOnlySpan<byte> content,
        ContentPlace place,
        out InvalidContentException? error
    )
    {
        CarriedMessages.Note(key);
        error = _contentCodec.Read(content, place, out TContent value);
        return error is null ? key.CreateMessage(value) : null;
    }

    public override void WriteContent(Utf8JsonWriter writer, Message<TSchema> message) =>
        _contentCodec.Write(writer, ContentOf(message));

    public override JsonElement? ContentAsElement(Message<TSchema> message) =>
        _contentCodec.ToElement(ContentOf(message));

    private static TContent ContentOf(Message<TSchema> message) =>
        ((Message<TSchema, TContent, TResult>)message).Content;
}
