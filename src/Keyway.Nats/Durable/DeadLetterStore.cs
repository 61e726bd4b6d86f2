using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace Keyway.Nats;

/// <summary>
/// Lists, replays and discards dead letters, for <see cref="NatsQueue{TSchema}"/> and for the keyway command. A
/// letter's id is its sequence number in the JetStream stream of dead letters.
/// </summary>
internal sealed class DeadLetterStore(INatsConnection connection, Subjects subjects, JetStreamStorage storage)
{
    private const int NotFound = 404;

    /// <summary>What joins a path and a method in a letter's name.</summary>
    public required string Separator { get; init; }

    /// <summary>
    /// Tells whether a letter's action is an event, given the tokens of its name. It is asked about a letter that names
    /// no service. That may be an event too, if it had no room for Keyway's headers.
    /// </summary>
    public required Func<DeadLetter, string, CancellationToken, ValueTask<bool>> IsEventAsync { get; init; }

    /// <summary>The stream of dead letters, if it has been looked up. Otherwise each operation opens it.</summary>
    public INatsJSStream? Stream { get; init; }

    public static DeadLetterStore For<TSchema>(INatsConnection connection, Subjects subjects, JetStreamStorage storage)
        where TSchema : ISchema<TSchema>
    {
        SchemaInfo<TSchema> schema = SchemaInfo<TSchema>.Instance;
        return new DeadLetterStore(connection, subjects, storage)
        {
            Separator = schema.Separator,
            IsEventAsync = (_, nameTokens, _) => ValueTask.FromResult(IsEvent(nameTokens)),
        };

        bool IsEvent(string nameTokens) =>
            schema.Actions.Any(action => action.IsEvent && Subjects.NameTokens(action) == nameTokens);
    }

    public IAsyncEnumerable<DeadLetter> ReadAsync(CancellationToken cancellationToken) =>
        ReadAsync(subjects.AllStored(StorageKind.DeadLetters), cancellationToken);

    /// <summary>Lists the letters on a subject, which may be a wildcard. It holds one letter at a time.</summary>
    public async IAsyncEnumerable<DeadLetter> ReadAsync(
        string subject,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        INatsJSStream stream = await OpenAsync(cancellationToken).ConfigureAwait(false);

        // Letters that arrive meanwhile are left out. Otherwise a loop that replays each letter might never end.
        ulong last = stream.Info.State.LastSeq;
        ulong next = 1;
        while (next <= last)
        {
            StoredMessage? stored = await FindAtOrAfterAsync(stream, subject, next, cancellationToken)
                .ConfigureAwait(false);
            if (stored is null || stored.Seq > last)
            {
                yield break;
            }

            yield return ToDeadLetter(stored);
            next = stored.Seq + 1;
        }
    }

    /// <summary>Gives null if there is no such letter.</summary>
    public async ValueTask<DeadLetter?> GetAsync(long id, CancellationToken cancellationToken)
    {
        INatsJSStream stream = await OpenAsync(cancellationToken).ConfigureAwait(false);
        StoredMessage? stored = await FindAsync(stream, id, cancellationToken).ConfigureAwait(false);
        return stored is null ? null : ToDeadLetter(stored);
    }

    /// <summary>Enqueues a letter again, and then removes it. Gives false if there is no such letter.</summary>
    public async ValueTask<bool> ReplayAsync(long id, CancellationToken cancellationToken)
    {
        INatsJSStream stream = await OpenAsync(cancellationToken).ConfigureAwait(false);
        StoredMessage? stored = await FindAsync(stream, id, cancellationToken).ConfigureAwait(false);
        if (stored is null)
        {
            return false;
        }

        StorageKind origin = await OriginOfAsync(stored, cancellationToken).ConfigureAwait(false);
        await storage.StoreAsync(ToReplay(stored, origin), cancellationToken).ConfigureAwait(false);
        return await DeleteAsync(stream, stored, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Removes a letter. Gives false if there is no such letter.</summary>
    public async ValueTask<bool> DiscardAsync(long id, CancellationToken cancellationToken)
    {
        INatsJSStream stream = await OpenAsync(cancellationToken).ConfigureAwait(false);
        StoredMessage? stored = await FindAsync(stream, id, cancellationToken).ConfigureAwait(false);
        if (stored is null)
        {
            return false;
        }

        return await DeleteAsync(stream, stored, cancellationToken).ConfigureAwait(false);
    }

    private ValueTask<INatsJSStream> OpenAsync(CancellationToken cancellationToken)
    {
        if (Stream is not null)
        {
            return ValueTask.FromResult(Stream);
        }

        return storage.WithinTimeoutAsync(
            deadline => storage.OpenStreamAsync(StorageKind.DeadLetters, deadline),
            cancellationToken
        );
    }

    private async ValueTask<StoredMessage?> FindAsync(
        INatsJSStream stream,
        long id,
        CancellationToken cancellationToken
    )
    {
        if (id <= 0)
        {
            return null;
        }

        ulong sequence = (ulong)id;
        string anySubject = subjects.AllStored(StorageKind.DeadLetters);
        StoredMessage? stored = await FindAtOrAfterAsync(stream, anySubject, sequence, cancellationToken)
            .ConfigureAwait(false);
        return stored?.Seq == sequence ? stored : null;
    }

    /// <summary>Removed letters leave gaps in the sequence numbers. This finds the next letter past any gap.</summary>
    private ValueTask<StoredMessage?> FindAtOrAfterAsync(
        INatsJSStream stream,
        string subject,
        ulong sequence,
        CancellationToken cancellationToken
    )
    {
        var request = new StreamMsgGetRequest { Seq = sequence, NextBySubj = subject };
        return storage.WithinTimeoutAsync(GetOrNullAsync, cancellationToken);

        async ValueTask<StoredMessage?> GetOrNullAsync(CancellationToken deadline)
        {
            try
            {
                StreamMsgGetResponse response = await stream.GetAsync(request, deadline).ConfigureAwait(false);
                return response.Message;
            }
            catch (NatsJSApiException exception) when (exception.Error.Code == NotFound)
            {
                return null;
            }
        }
    }

    private async ValueTask<bool> DeleteAsync(
        INatsJSStream stream,
        StoredMessage stored,
        CancellationToken cancellationToken
    )
    {
        // Without NoErase, the server would also overwrite the message with random data.
        var request = new StreamMsgDeleteRequest { Seq = stored.Seq, NoErase = true };
        StreamMsgDeleteResponse response = await storage
            .WithinTimeoutAsync(deadline => stream.DeleteMessageAsync(request, deadline), cancellationToken)
            .ConfigureAwait(false);
        return response.Success;
    }

    /// <summary>Makes the message that puts a dead letter back where it was first enqueued.</summary>
    private MessageToStore ToReplay(StoredMessage stored, StorageKind origin)
    {
        DeadLetter letter = ToDeadLetter(stored);
        var replay = new MessageToStore(origin, NameTokensOf(stored), stored.Data);

        // A letter lacks Keyway's own headers if they would have made it too large to store. Such a letter is replayed
        // with only the sender's headers, for the same reason.
        NatsHeaders storedHeaders = ParseHeaders(stored);
        IReadOnlyDictionary<string, string> senderHeaders = StoredHeaderRules.ToKeep(storedHeaders);
        if (!DeadLetterHeaders.AreIn(storedHeaders))
        {
            return replay with { Headers = SenderHeaders.WithAll(headers: null, senderHeaders) };
        }

        // The deduplication id is the same each time this letter is replayed, so that a repeated replay of it is
        // dropped as a duplicate.
        string? escapedService = letter.Service is null ? null : Subjects.Escape(letter.Service);
        return replay with
        {
            Headers = StoredFormat
                .NewHeaders()
                .With(StoredFormat.ServiceHeader, escapedService)
                .WithTrace()
                .WithAll(senderHeaders),
            DeduplicationId = string.Create(CultureInfo.InvariantCulture, $"replay {letter.Id} {letter.Time.UtcTicks}"),
        };
    }

    private async ValueTask<StorageKind> OriginOfAsync(StoredMessage stored, CancellationToken cancellationToken)
    {
        DeadLetter letter = ToDeadLetter(stored);
        if (letter.Service is not null)
        {
            return StorageKind.Events;
        }

        bool isEvent = await IsEventAsync(letter, NameTokensOf(stored), cancellationToken).ConfigureAwait(false);
        return isEvent ? StorageKind.Events : StorageKind.Queue;
    }

    private DeadLetter ToDeadLetter(StoredMessage stored)
    {
        NatsHeaders headers = ParseHeaders(stored);
        IEnumerable<string> nameParts = NameTokensOf(stored).Split('.').Select(Uri.UnescapeDataString);
        return new DeadLetter
        {
            Id = (long)stored.Seq,
            Name = string.Join(Separator, nameParts),
            RawContent = stored.Data,
            Headers = SenderHeaders.Read(headers),
            Reason = DeadLetterHeaders.ReadReason(headers),
            Attempts = DeadLetterHeaders.ReadAttempts(headers),
            Time = stored.Time,
            Service = DeadLetterHeaders.ReadService(headers),
        };
    }

    private string NameTokensOf(StoredMessage stored) => subjects.NameTokensIn(StorageKind.DeadLetters, stored.Subject);

    private NatsHeaders ParseHeaders(StoredMessage stored)
    {
        NatsHeaders headers = [];

        // JetStream gives a stored message's headers as one block of raw bytes, in Base64.
        if (stored.Hdrs is not null)
        {
            var bytes = new ReadOnlySequence<byte>(Convert.FromBase64String(stored.Hdrs));
            connection.HeaderParser.ParseHeaders(new SequenceReader<byte>(bytes), headers);
        }

        return headers;
    }
}
