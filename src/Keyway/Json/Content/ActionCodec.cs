using System.Diagnostics;
using System.Text.Json;

namespace Keyway;

/// <summary>Leads from an action known only by name to code that knows its types.</summary>
internal abstract class ActionCodec<TSchema>
    where TSchema : ISchema<TSchema>
{
    /// <inheritdoc cref="ContentCodec{TContent}.TryRead(ref Utf8JsonReader, out TContent)"/>
    public abstract Message<TSchema>? TryReadMessage(ref Utf8JsonReader reader);

    /// <inheritdoc cref="ContentCodec{TContent}.TryRead(ReadOnlySpan{byte}, out TContent)"/>
    public abstract Message<TSchema>? TryReadMessage(ReadOnlySpan<byte> content);

    /// <summary>Sends good content to its handler with no message made, and gives up on anything else.</summary>
    public abstract bool TrySend(
        ReadOnlySpan<byte> content,
        Dispatcher<TSchema> dispatcher,
        CancellationToken cancellationToken,
        out ValueTask<object?> result
    );

    /// <inheritdoc cref="ContentCodec{TContent}.Read"/>
    public abstract Message<TSchema>? ReadMessage(
        ReadOnlySpan<byte> content,
        ContentPlace place,
        out InvalidContentException? error
    );

    public abstract void WriteContent(Utf8JsonWriter writer, Message<TSchema> message);

    public abstract JsonElement? ContentAsElement(Message<TSchema> message);
}

internal sealed class ActionCodec<TSchema, TContent, TResult>(
    Key<TSchema, TContent, TResult> key,
    JsonContract contract
) : ActionCodec<TSchema>
    where TSchema : ISchema<TSchema>
{
    private readonly ContentCodec<TContent> _content = new(key, contract);

    public override Message<TSchema>? TryReadMessage(ref Utf8JsonReader reader) =>
        _content.TryRead(ref reader, out TContent value) ? key.CreateMessage(value) : null;

    public override Message<TSchema>? TryReadMessage(ReadOnlySpan<byte> content) =>
        _content.TryRead(content, out TContent value) ? key.CreateMessage(value) : null;

    [DebuggerNonUserCode]
    [StackTraceHidden]
    public override bool TrySend(
        ReadOnlySpan<byte> content,
        Dispatcher<TSchema> dispatcher,
        CancellationToken cancellationToken,
        out ValueTask<object?> result
    )
    {
        bool isGood = _content.TryRead(content, out TContent value);
        result = isGood ? PendingResults.Box(dispatcher.SendAsync(key, value, cancellationToken)) : default;
        return isGood;
    }

    public override Message<TSchema>? ReadMessage(
        ReadOnlySpan<byte> content,
        ContentPlace place,
        out InvalidContentException? error
    )
    {
        error = _content.Read(content, place, out TContent value);
        return error is null ? key.CreateMessage(value) : null;
    }

    public override void WriteContent(Utf8JsonWriter writer, Message<TSchema> message) =>
        _content.Write(writer, ContentOf(message));

    public override JsonElement? ContentAsElement(Message<TSchema> message) => _content.ToElement(ContentOf(message));

    private static TContent ContentOf(Message<TSchema> message) =>
        ((Message<TSchema, TContent, TResult>)message).Content;
}
