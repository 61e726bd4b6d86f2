using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>Writes and reads the JSON of an action's result. For a stream, it does so for one item.</summary>
/// <typeparam name="TValue">The type of the result, or of the stream's item.</typeparam>
internal sealed class ResultCodec<TValue>(ActionInfo action, JsonContract contract)
{
    private readonly bool _mayBeHttpResult =
        typeof(TValue) == typeof(object) || HttpResultTypes.Includes(typeof(TValue));

    // The serializer's metadata is looked up at the first call, and not at start-up. So if it is missing, only this
    // action's calls fail, and not the whole server.
    private JsonTypeInfo<TValue> TypeInfo => field ??= contract.TypeInfo<TValue>(action);

    private RepairingReader<TValue> Reader => field ??= new(TypeInfo, contract);

    /// <summary>Appends the value's JSON. It appends nothing if the action returns nothing.</summary>
    public void Write(PooledBuffer output, TValue value)
    {
        if (typeof(TValue) == typeof(None))
        {
            return;
        }

        // A whole result of this kind never gets here, but a stream's item may.
        if (_mayBeHttpResult && HttpResultTypes.IsInstance(value))
        {
            throw new InvalidOperationException($"An item of {action} is an IResult, which cannot be sent as JSON.");
        }

        output.AppendJson(contract, (Value: value, TypeInfo), static (writer, state) =>
            JsonSerializer.Serialize(writer, state.Value, state.TypeInfo)
        );
    }

    /// <exception cref="TransportException">The JSON is not of the declared type.</exception>
    public TValue Read(ReadOnlySpan<byte> json)
    {
        if (typeof(TValue) == typeof(None) || (json.IsEmpty && action.MayReturnNull))
        {
            return default!;
        }

        // This stands outside the try block, so that missing metadata is not reported as a bad reply.
        RepairingReader<TValue> reader = Reader;
        TValue? value;
        try
        {
            value = reader.ReadReply(ref json);
        }
        catch (Exception exception) when (exception is JsonException or NotSupportedException or ArgumentException)
        {
            throw BadReply(json, exception);
        }

        if (value is null && !action.MayReturnNull)
        {
            throw BadReply(json, new JsonException("It is null."));
        }

        return value!;
    }

    private TransportException BadReply(ReadOnlySpan<byte> json, Exception cause)
    {
        string path = (cause as JsonException)?.Path ?? "$";
        string reason = json.IsEmpty ? "It is empty." : $"At {path}: {JsonText.Reason(cause)}";
        string message = $"{action} returns {TypeNames.Of(typeof(TValue))}, but the reply is not one. {reason}";
        return new TransportException(TransportFault.BadReply, message, cause);
    }
}
