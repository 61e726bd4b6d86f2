using System.Diagnostics.CodeAnalysis;
using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>
/// Stores messages on JetStream, for workers with <see cref="NatsWorkerOptions.Durable"/> set. Each is handled at least
/// once, in no promised order. It is safe to use from several threads.
/// </summary>
/// <typeparam name="TSchema">The schema.</typeparam>
[SuppressMessage("Naming", "CA1711", Justification = "It is a queue, though not one in memory.")]
public sealed class NatsQueue<TSchema>
    where TSchema : ISchema<TSchema>
{
    private const int LongestId = 256;

    private readonly INatsConnection _connection;
    private readonly NatsOptions _options;
    private readonly Store _store;
    private readonly SchemaCodec<TSchema> _codec;

    /// <summary>Creates a queue. Its streams are made when they are first needed.</summary>
    /// <param name="client">The connection. It stays yours to dispose.</param>
    /// <param name="options">The prefix, the JSON and the timeout.</param>
    public NatsQueue(INatsClient client, NatsOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(client);
        (_connection, _options) = (client.Connection, options ?? new());
        (_store, _codec) = (
            new(_connection, Subjects.Of<TSchema>(_options), _options.Timeout),
            new(_options.Json.ContractOf<TSchema>())
        );
    }

    /// <summary>Returns once the server has stored the message. Its result, if it has one, is dropped.</summary>
    /// <param name="message">Any message but a stream's, or one that is kept in process.</param>
    /// <param name="id">Up to 256 characters. A second message of this action with this id is not stored, within the stream's window of 2 minutes.</param>
    /// <param name="cancellationToken">Stops the waiting. The message may have been stored.</param>
    /// <returns>False if the id showed it to be a duplicate.</returns>
    /// <exception cref="TransportException">The server did not confirm in time. The message may have been stored, so try again with the same id.</exception>
    /// <exception cref="RefusedException">The message is too large, or the stream is full.</exception>
    public async ValueTask<bool> EnqueueAsync(
        Message<TSchema> message,
        string? id = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(message);
        ActionInfo action = message.Key;
        if (action.IsInProcess || action.ItemType is not null)
        {
            throw new InvalidOperationException(
                $"{action} is {(action.IsInProcess ? "marked [InProcess]" : "a stream")}, so it cannot be enqueued."
            );
        }

        if (id is { Length: 0 or > LongestId })
        {
            throw new ArgumentException($"An id has 1 to {LongestId} characters.", nameof(id));
        }

        using var content = PooledBuffer.Take();
        if (action.ContentType is not null)
        {
            content.AppendJson(_codec.Contract, (Codec: _codec[message.Key], message), static (writer, state) =>
                state.Codec.WriteContent(writer, state.message)
            );
        }

        await Wire.AwaitOpenAsync(_connection, _options.Timeout, cancellationToken).ConfigureAwait(false);
        if (
            content.Length
            > Math.Min(_options.Json.MaxMessageSize, _connection.ServerInfo!.MaxPayload - Store.HeaderRoom)
        )
        {
            throw new RefusedException(
                RefusalReason.TooLarge,
                content.Length > _options.Json.MaxMessageSize
                    ? JsonText.TooLarge(_options.Json.MaxMessageSize)
                    : $"{Wire.TooLarge(_connection)} A durable message keeps {Store.HeaderRoom} bytes for headers."
            );
        }

        string tokens = Subjects.Tokens(action);
        bool isNew = await _store
            .PutAsync(
                Store.KindOf(action),
                tokens,
                content.Memory,
                Wire.WithTrace(new() { [Store.FormatHeader] = Store.Format }),
                $"{tokens}:{Subjects.Escape(id ?? Guid.NewGuid().ToString("N"))}",
                cancellationToken
            )
            .ConfigureAwait(false);
        return isNew || id is null;
    }

    /// <summary>Lists the dead letters that there are now, oldest first.</summary>
    /// <param name="cancellationToken">Stops the listing.</param>
    public IAsyncEnumerable<DeadLetter> ReadDeadLettersAsync(CancellationToken cancellationToken = default) =>
        Dead.ReadAsync(cancellationToken);

    /// <summary>Enqueues a dead letter again, with a fresh count of attempts, and then removes it.</summary>
    /// <param name="id">Its <see cref="DeadLetter.Id"/>.</param>
    /// <param name="cancellationToken">Stops the waiting.</param>
    /// <returns>False if there is no such letter.</returns>
    public ValueTask<bool> ReplayAsync(long id, CancellationToken cancellationToken = default) =>
        Dead.RemoveAsync(id, replay: true, cancellationToken);

    /// <summary>Removes a dead letter for good.</summary>
    /// <param name="id">Its <see cref="DeadLetter.Id"/>.</param>
    /// <param name="cancellationToken">Stops the waiting.</param>
    /// <returns>False if there is no such letter.</returns>
    public ValueTask<bool> DiscardAsync(long id, CancellationToken cancellationToken = default) =>
        Dead.RemoveAsync(id, replay: false, cancellationToken);

    private DeadLetters Dead =>
        field ??= new(_store, SchemaInfo<TSchema>.Instance.Actions, SchemaInfo<TSchema>.Instance.Separator);
}
