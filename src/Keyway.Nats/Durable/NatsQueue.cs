using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Runtime.CompilerServices;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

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
        (_store, _codec) = (new(_connection, Subjects.Of<TSchema>(_options), _options.Timeout), new(_options.Json.ContractOf<TSchema>()));
    }

    /// <summary>Returns once the server has stored the message. Its result, if it has one, is dropped.</summary>
    /// <param name="message">Any message but a stream's, or one that is kept in process.</param>
    /// <param name="id">Up to 256 characters. A second message of this action with this id is not stored, within the stream's window of 2 minutes.</param>
    /// <param name="cancellationToken">Stops the waiting. The message may have been stored.</param>
    /// <returns>False if the id showed it to be a duplicate.</returns>
    /// <exception cref="TransportException">The server did not confirm in time. The message may have been stored, so try again with the same id.</exception>
    /// <exception cref="RefusedException">The message is too large, or the stream is full.</exception>
    public async ValueTask<bool> EnqueueAsync(Message<TSchema> message, string? id = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(message);
        ActionInfo action = message.Key;
        if (action.IsInProcess || action.ItemType is not null)
        {
            throw new InvalidOperationException($"{action} is {(action.IsInProcess ? "marked [InProcess]" : "a stream")}, so it cannot be enqueued.");
        }

        if (id is { Length: 0 or > LongestId })
        {
            throw new ArgumentException($"An id has 1 to {LongestId} characters.", nameof(id));
        }

        using var content = PooledBuffer.Take();
        if (action.ContentType is not null)
        {
            content.AppendJson(_codec.Contract, (Codec: _codec[message.Key], message), static (writer, state) => state.Codec.WriteContent(writer, state.message));
        }

        await Wire.AwaitOpenAsync(_connection, _options.Timeout, cancellationToken).ConfigureAwait(false);
        if (content.Length > Math.Min(_options.Json.MaxMessageSize, _connection.ServerInfo!.MaxPayload - Store.HeaderRoom))
        {
            throw new RefusedException(RefusalReason.TooLarge, content.Length > _options.Json.MaxMessageSize ? JsonText.TooLarge(_options.Json.MaxMessageSize) : Wire.TooLarge(_connection));
        }

        string tokens = Subjects.Tokens(action);
        return await _store.PutAsync(
            Store.KindOf(action), tokens, content.Memory, Wire.WithTrace(new() { [Store.FormatHeader] = Store.Format }), $"{tokens}:{Subjects.Escape(id ?? Guid.NewGuid().ToString("N"))}", cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Lists the dead letters that there are now, oldest first.</summary>
    /// <param name="cancellationToken">Stops the listing.</param>
    public async IAsyncEnumerable<DeadLetter> ReadDeadLettersAsync([EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        INatsJSStream stream = await _store.OpenAsync(Store.Dead, cancellationToken).ConfigureAwait(false);
        for (ulong next = 1; next <= (ulong)stream.Info.State.LastSeq;)
        {
            if (await FindAsync(stream, next, cancellationToken).ConfigureAwait(false) is not { } stored || stored.Seq > (ulong)stream.Info.State.LastSeq)
            {
                yield break;
            }

            next = stored.Seq + 1;
            yield return Read(stored);
        }
    }

    /// <summary>Enqueues a dead letter again, with a fresh count of attempts, and then removes it.</summary>
    /// <param name="letter">One that this queue listed.</param>
    /// <param name="cancellationToken">Stops the waiting.</param>
    public async ValueTask ReplayAsync(DeadLetter letter, CancellationToken cancellationToken = default)
    {
        CheckOwn(letter);
        NatsHeaders headers = Wire.WithTrace(new() { [Store.FormatHeader] = Store.Format });
        if (letter.Service is not null)
        {
            headers[Store.ServiceHeader] = Subjects.Escape(letter.Service);
        }

        string id = string.Create(CultureInfo.InvariantCulture, $"replay {letter.Sequence} {letter.Time.UtcTicks}");
        await _store.PutAsync(letter.Service is null ? Store.Queue : Store.Events, letter.Tokens, letter.RawContent, headers, id, cancellationToken).ConfigureAwait(false);
        await DiscardAsync(letter, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Removes a dead letter for good. One that is gone already is no error.</summary>
    /// <param name="letter">One that this queue listed.</param>
    /// <param name="cancellationToken">Stops the waiting.</param>
    public async ValueTask DiscardAsync(DeadLetter letter, CancellationToken cancellationToken = default)
    {
        CheckOwn(letter);
        try
        {
            await _store.JetStream.DeleteMessageAsync(letter.Stream, new() { Seq = letter.Sequence, NoErase = true }, cancellationToken).ConfigureAwait(false);
        }
        catch (NatsJSApiException exception) when (exception.Error.ErrCode is 10043 or 10057)
        {
            // Servers differ in how they say that there is no such message.
            if (await FindAsync(await _store.OpenAsync(Store.Dead, cancellationToken).ConfigureAwait(false), letter.Sequence, cancellationToken).ConfigureAwait(false) is { } found && found.Seq == letter.Sequence)
            {
                throw;
            }
        }
    }

    private async ValueTask<StoredMessage?> FindAsync(INatsJSStream stream, ulong from, CancellationToken cancellationToken)
    {
        try
        {
            return (await stream.GetAsync(new() { Seq = from, NextBySubj = _store.Subject(Store.Dead, ">") }, cancellationToken).ConfigureAwait(false)).Message;
        }
        catch (NatsJSApiException exception) when (exception.Error.Code == 404)
        {
            return null;
        }
    }

    private DeadLetter Read(StoredMessage stored)
    {
        NatsHeaders headers = [];
        _connection.HeaderParser.ParseHeaders(new(new(Convert.FromBase64String(stored.Hdrs ?? ""))), headers);
        string tokens = stored.Subject[_store.Subject(Store.Dead, "").Length..];
        return new()
        {
            Name = string.Join(SchemaInfo<TSchema>.Instance.Separator, tokens.Split('.').Select(Uri.UnescapeDataString)),
            RawContent = stored.Data,
            Reason = Uri.UnescapeDataString(Wire.Text(headers, Store.ReasonHeader) ?? ""),
            Attempts = int.TryParse(Wire.Text(headers, Store.AttemptsHeader), CultureInfo.InvariantCulture, out int attempts) ? attempts : 0,
            Time = stored.Time,
            Service = Wire.Text(headers, Store.ServiceHeader) is { } service ? Uri.UnescapeDataString(service) : null,
            Stream = _store.StreamName(Store.Dead),
            Sequence = stored.Seq,
            Tokens = tokens,
        };
    }

    private void CheckOwn(DeadLetter letter)
    {
        ArgumentNullException.ThrowIfNull(letter);
        if (letter.Stream != _store.StreamName(Store.Dead))
        {
            throw new ArgumentException("The dead letter is another queue's.", nameof(letter));
        }
    }
}
