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
    private readonly Subjects _subjects;
    private readonly JetStreamStorage _storage;
    private readonly DeadLetterStore _deadLetters;
    private readonly SchemaCodec<TSchema> _codec;
    private readonly IReadOnlyDictionary<string, string> _headers = HeaderSets.Empty;

    /// <summary>Creates a queue. Its JetStream streams are made when they are first needed.</summary>
    /// <param name="client">The connection. It stays yours to dispose.</param>
    /// <param name="options">The prefix, the JSON and the timeout.</param>
    public NatsQueue(INatsClient client, NatsOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(client);
        _connection = client.Connection;
        _options = options ?? new NatsOptions();

        _subjects = Subjects.Of<TSchema>(_options);
        _storage = new JetStreamStorage(_connection, _subjects, _options);
        _deadLetters = DeadLetterStore.For<TSchema>(_connection, _subjects, _storage);
        _codec = new SchemaCodec<TSchema>(_options.Json.ContractOf<TSchema>());
    }

    private NatsQueue(NatsQueue<TSchema> original, IReadOnlyDictionary<string, string> headers)
    {
        _connection = original._connection;
        _options = original._options;
        _subjects = original._subjects;
        _storage = original._storage;
        _deadLetters = original._deadLetters;
        _codec = original._codec;
        _headers = headers;
    }

    /// <summary>
    /// Gives a queue that stores a header with each message that it enqueues, such as a tenant. Use it for one message,
    /// or keep it. The handler reads the header from <see cref="CallerInfo.Headers"/>. This queue stays as it is.
    /// </summary>
    /// <param name="name">The header's name.</param>
    /// <param name="value">The header's value, in printable ASCII.</param>
    /// <exception cref="ArgumentException">
    /// The name or the value cannot be stored, or the name belongs to a transport. Or the header usually holds
    /// credentials, and <see cref="NatsOptions.AllowStoredCredentials"/> is not set.
    /// </exception>
    public NatsQueue<TSchema> WithHeader(string name, string value)
    {
        IReadOnlyDictionary<string, string> added = HeaderSets.OfOne(name, value);
        StoredHeaderRules.Check(name, value, _options);
        return new NatsQueue<TSchema>(this, HeaderSets.Merge(_headers, added));
    }

    /// <summary>
    /// Returns once the server has stored the message. Its result, if it has one, is dropped. Nothing of the current
    /// caller is stored: the message has only the headers from <see cref="WithHeader"/>.
    /// </summary>
    /// <param name="message">The message. Its action must not be a stream, or be marked [InProcess].</param>
    /// <param name="id">
    /// Up to 256 characters. A second message of this action with this id is not stored if it comes within JetStream's
    /// window for duplicates, which is 2 minutes by default.
    /// </param>
    /// <param name="cancellationToken">Stops the waiting. The message may have been stored.</param>
    /// <returns>False if the id showed it to be a duplicate.</returns>
    /// <exception cref="TransportException">
    /// The server did not confirm in time. The message may have been stored, so try again with the same id.
    /// </exception>
    /// <exception cref="RefusedException">The message is too large, or the JetStream stream is full.</exception>
    /// <exception cref="InvalidOperationException">The stream has a setting that could lose the message.</exception>
    public async ValueTask<bool> EnqueueAsync(
        Message<TSchema> message,
        string? id = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(message);
        ActionInfo action = message.Key;
        ThrowIfNotEnqueueable(action);
        if (id is { Length: 0 or > LongestId })
        {
            throw new ArgumentException($"An id has 1 to {LongestId} characters.", nameof(id));
        }

        var measurement = QueueMeasurement.StartEnqueuing(action, _subjects);
        try
        {
            bool isNew = await StoreAsync(message, id, cancellationToken).ConfigureAwait(false);
            measurement?.End(errorType: null);
            return isNew;
        }
        catch (Exception exception)
        {
            measurement?.End(Telemetry.ErrorTypeOf(exception));
            throw;
        }
    }

    /// <summary>Lists the dead letters that there are now, oldest first.</summary>
    /// <param name="cancellationToken">Stops the listing.</param>
    public IAsyncEnumerable<DeadLetter> ReadDeadLettersAsync(CancellationToken cancellationToken = default) =>
        _deadLetters.ReadAsync(cancellationToken);

    /// <summary>Enqueues a dead letter again, with a fresh count of attempts, and then removes it.</summary>
    /// <param name="id">The letter's <see cref="DeadLetter.Id"/>.</param>
    /// <param name="cancellationToken">Stops the waiting.</param>
    /// <returns>False if there is no such letter.</returns>
    public ValueTask<bool> ReplayAsync(long id, CancellationToken cancellationToken = default) =>
        _deadLetters.ReplayAsync(id, cancellationToken);

    /// <summary>Removes a dead letter for good.</summary>
    /// <param name="id">The letter's <see cref="DeadLetter.Id"/>.</param>
    /// <param name="cancellationToken">Stops the waiting.</param>
    /// <returns>False if there is no such letter.</returns>
    public ValueTask<bool> DiscardAsync(long id, CancellationToken cancellationToken = default) =>
        _deadLetters.DiscardAsync(id, cancellationToken);

    private static void ThrowIfNotEnqueueable(ActionInfo action)
    {
        if (action.IsInProcess)
        {
            throw new InvalidOperationException($"{action} is marked [InProcess], so it cannot be enqueued.");
        }

        if (action.ItemType is not null)
        {
            throw new InvalidOperationException($"{action} is a stream, so it cannot be enqueued.");
        }
    }

    private async ValueTask<bool> StoreAsync(Message<TSchema> message, string? id, CancellationToken cancellationToken)
    {
        ActionInfo action = message.Key;
        using var content = PooledBuffer.Take();
        WriteContent(content, message);

        // The server's limit on size is known only once the connection is open.
        await _connection.EnsureOpenAsync(_options.Timeout, cancellationToken).ConfigureAwait(false);
        ThrowIfTooLarge(content);

        // A message without an id gets a random id, so that a repeated attempt to store it makes no second copy.
        string escapedId = id is null ? Nuid.NewNuid() : Subjects.Escape(id);
        string nameTokens = Subjects.NameTokens(action);
        var toStore = new MessageToStore(StoredFormat.KindOf(action), nameTokens, content.Memory)
        {
            Headers = StoredFormat.NewHeaders().WithTrace().WithAll(_headers),
            DeduplicationId = $"{nameTokens}:{escapedId}",
        };
        bool isNew = await _storage.StoreAsync(toStore, cancellationToken).ConfigureAwait(false);

        // A random id can be a duplicate only of an earlier attempt of this very call, so the message counts as new.
        return isNew || id is null;
    }

    private void WriteContent(PooledBuffer output, Message<TSchema> message)
    {
        if (message.Key.ContentType is null)
        {
            return;
        }

        var state = (Codec: _codec[message.Key], Message: message);
        output.AppendJson(_codec.Contract, state, static (writer, state) =>
            state.Codec.WriteContent(writer, state.Message)
        );
    }

    private void ThrowIfTooLarge(PooledBuffer content)
    {
        if (content.Length > _options.Json.MaxMessageSize)
        {
            throw new RefusedException(RefusalReason.TooLarge, JsonText.TooLarge(_options.Json.MaxMessageSize));
        }

        // A header is stored as the line "name: value" with a line break. It is ASCII, so each character is one byte.
        long headerBytes = _headers.Sum(header => (long)header.Key.Length + header.Value.Length + ": \r\n".Length);
        if (headerBytes > StoredFormat.MostSenderHeaderBytes)
        {
            throw new RefusedException(
                RefusalReason.TooLarge,
                $"The headers have {headerBytes} bytes, but those of a durable message may have only "
                    + $"{StoredFormat.MostSenderHeaderBytes}. Put large values in the content."
            );
        }

        if (content.Length + headerBytes > _connection.ServerInfo!.MaxPayload - StoredFormat.HeaderRoom)
        {
            string note = $" A durable message keeps {StoredFormat.HeaderRoom} bytes for Keyway's own headers.";
            throw new RefusedException(RefusalReason.TooLarge, _connection.TooLargeText() + note);
        }
    }
}
