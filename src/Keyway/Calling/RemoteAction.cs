using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>Sends one call of an action over a transport, and gives what came back.</summary>
/// <param name="content">
/// The content's JSON, which is empty if the action takes none. The bytes are valid only until the reply is returned.
/// </param>
/// <param name="headers">The headers that the sender added. They have passed the <see cref="HeaderRules"/>.</param>
/// <param name="cancellationToken">The caller's token.</param>
internal delegate ValueTask<Reply> SendBytes(
    ReadOnlyMemory<byte> content,
    IReadOnlyDictionary<string, string> headers,
    CancellationToken cancellationToken
);

/// <summary>An action whose handler is in another process, as a transport's client sees it.</summary>
internal sealed class RemoteAction(ActionInfo action, JsonContract contract)
{
    public ActionInfo Action => action;

    public JsonContract Contract => contract;

    /// <summary>The serializer's metadata for the content, or null if the action takes none.</summary>
    public JsonTypeInfo? ContentInfo => field ??= contract.ContentInfo(action);

    /// <summary>The headers that the sender has added to the running call.</summary>
    public IReadOnlyDictionary<string, string> AddedHeaders =>
        SendingCaller.HeadersAddedTo(new CallTarget(action, IsPassedOn: true));

    /// <summary>Writes a content's JSON into a new buffer.</summary>
    /// <exception cref="RefusedException">The JSON has more than <paramref name="maxSize"/> bytes.</exception>
    public PooledBuffer Serialize<TContent>(ContentCodec<TContent> codec, TContent content, int maxSize)
    {
        var json = PooledBuffer.Take();
        if (typeof(TContent) != typeof(None))
        {
            json.AppendJson(contract, (Codec: codec, Content: content), static (writer, state) =>
                state.Codec.Write(writer, state.Content)
            );
        }

        if (json.Length > maxSize)
        {
            throw new RefusedException(RefusalReason.TooLarge, JsonText.TooLarge(maxSize));
        }

        return json;
    }

    /// <summary>The exception that the caller gets for an error from the other side.</summary>
    public Exception ToException(WireError error)
    {
        Exception exception = CreateException(error);
        error.Received?.AttachTo(exception);
        return exception;
    }

    private Exception CreateException(WireError error)
    {
        try
        {
            return error.ToException(action, contract);
        }
        catch (JsonException exception)
        {
            string message = $"{action} failed with {error.Code}, but the details are not of the declared type.";
            return new TransportException(TransportFault.BadReply, message, exception);
        }
    }
}
