using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>What came back for a call: an error, the items of a stream, or the result's JSON in a buffer to dispose.</summary>
internal readonly record struct Reply(ReadOnlyMemory<byte> Json = default, PooledBuffer? Owner = null)
{
    public WireError? Error { get; init; }

    /// <summary>Each item is valid until the next is asked for.</summary>
    public IAsyncEnumerable<ReadOnlyMemory<byte>>? Items { get; init; }
}

/// <summary>An action as a transport's client sees it.</summary>
internal sealed class RemoteAction(ActionInfo action, string schema, JsonContract contract)
{
    public ActionInfo Action => action;

    public JsonContract Contract => contract;

    public JsonTypeInfo? ContentInfo => field ??= contract.ContentInfo(action);

    public Exception ToException(WireError error)
    {
        try
        {
            return error.ToException(action, schema, contract);
        }
        catch (JsonException exception)
        {
            return new TransportException(
                TransportFault.BadReply,
                $"{action} failed with {error.Code}, but the details are not of the declared type.",
                exception
            );
        }
    }
}

/// <summary>Sends one call of an action. The content, which is empty if there is none, is valid until the reply.</summary>
internal delegate ValueTask<Reply> Sender(ReadOnlyMemory<byte> content, CancellationToken cancellationToken);

/// <summary>The client's half of the step that transports share. A transport supplies only a <see cref="Sender"/> for each action.</summary>
internal sealed class RemoteDestination<TSchema>(string system, JsonSettings settings, Func<RemoteAction, Sender> bind)
    : Destination<TSchema>
    where TSchema : ISchema<TSchema>
{
    public override string SystemName => system;

    public override Func<Call<TContent, TResult>, ValueTask<TResult>> Bind<TContent, TResult>(
        Key<TSchema, TContent, TResult> key
    )
    {
        if (key.IsInProcess)
        {
            throw new InvalidOperationException($"{key} is marked [InProcess], so it cannot be sent over a transport.");
        }

        var remote = new RemoteAction(key, typeof(TSchema).Name, settings.ContractOf<TSchema>());
        return new RemoteHandler<TContent, TResult>(
            remote,
            key.CreateResultCodec(remote.Contract),
            bind(remote),
            settings.MaxMessageSize
        ).RunAsync;
    }

    [DebuggerNonUserCode]
    private sealed class RemoteHandler<TContent, TResult>(
        RemoteAction remote,
        ResultCodec<TResult> result,
        Sender send,
        int maxSize
    )
    {
        private readonly ContentCodec<TContent> _content = new(remote.Action, remote.Contract);

        [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
        public async ValueTask<TResult> RunAsync(Call<TContent, TResult> call)
        {
            call.CancellationToken.ThrowIfCancellationRequested();
            var content = PooledBuffer.Take();
            if (typeof(TContent) != typeof(None))
            {
                content.AppendJson(remote.Contract, (_content, call.Content), static (writer, state) =>
                    state._content.Write(writer, state.Content)
                );
            }

            if (content.Length > maxSize)
            {
                throw new RefusedException(RefusalReason.TooLarge, JsonText.TooLarge(maxSize));
            }

            // After an exception a transport may still be reading the content, so only a reply frees it.
            Reply reply = await send(content.Memory, call.CancellationToken).ConfigureAwait(false);
            content.Dispose();
            using (reply.Owner)
            {
                return reply.Error is { } error ? throw remote.ToException(error) : result.Read(reply);
            }
        }
    }
}
