using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>Reads and writes the result of one action, or one item of its stream.</summary>
internal class ResultCodec<TResult>(ActionInfo action, JsonContract contract, bool acceptsNull)
{
    private JsonTypeInfo<TResult> TypeInfo => field ??= contract.TypeInfo<TResult>(action);

    /// <summary>Appends the result, or nothing if the action has none. A stream is handed back instead.</summary>
    public virtual ServedStream? Write(
        PooledBuffer output,
        TResult result,
        ServedAction served,
        CancellationToken cancellationToken
    )
    {
        if (typeof(TResult) != typeof(None))
        {
            output.AppendJson(contract, (result, TypeInfo), static (writer, state) =>
                JsonSerializer.Serialize(writer, state.result, state.TypeInfo)
            );
        }

        return null;
    }

    public virtual TResult Read(Reply reply) => Read(reply.Json.Span);

    public TResult Read(ReadOnlySpan<byte> json)
    {
        if (typeof(TResult) == typeof(None) || (json.IsEmpty && acceptsNull))
        {
            return default!;
        }

        JsonTypeInfo<TResult> typeInfo = TypeInfo;
        try
        {
            return JsonSerializer.Deserialize(json, typeInfo) is var result && (result is not null || acceptsNull)
                ? result!
                : throw new JsonException("It is null.");
        }
        catch (Exception exception) when (exception is JsonException or NotSupportedException or ArgumentException)
        {
            string reason = json.IsEmpty
                ? "It is empty."
                : $"At {(exception as JsonException)?.Path ?? "$"}: {JsonText.Reason(exception)}";
            throw new TransportException(
                TransportFault.BadReply,
                $"{action} returns {TypeNames.Of(typeof(TResult))}, but the reply is not one. {reason}",
                exception
            );
        }
    }
}

internal sealed class StreamCodec<TItem>(ActionInfo action, JsonContract contract)
    : ResultCodec<IAsyncEnumerable<TItem>>(action, contract, acceptsNull: false)
{
    private readonly ResultCodec<TItem> _items = new(action, contract, action.MayReturnNull);

    public override ServedStream Write(
        PooledBuffer output,
        IAsyncEnumerable<TItem> result,
        ServedAction served,
        CancellationToken cancellationToken
    ) => new ServedStream<TItem>(result.GetAsyncEnumerator(cancellationToken), _items, served, cancellationToken);

    public override IAsyncEnumerable<TItem> Read(Reply reply) => ReadAsync(reply.Items!);

    private async IAsyncEnumerable<TItem> ReadAsync(
        IAsyncEnumerable<ReadOnlyMemory<byte>> items,
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        await foreach (ReadOnlyMemory<byte> json in items.WithCancellation(cancellationToken).ConfigureAwait(false))
        {
            yield return _items.Read(json.Span);
        }
    }
}
