using System.Globalization;
using System.Runtime.CompilerServices;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace Keyway.Nats;

/// <summary>Reads, replays and removes the messages of the dead-letter stream. A letter's id is its place there.</summary>
internal sealed class DeadLetters(Store store, IReadOnlyList<ActionInfo> actions, string separator)
{
    public async IAsyncEnumerable<DeadLetter> ReadAsync([EnumeratorCancellation] CancellationToken cancellationToken)
    {
        INatsJSStream stream = await OpenAsync(cancellationToken).ConfigureAwait(false);

        // Not those that come meanwhile, or replaying each letter of the list might never end.
        ulong last = stream.Info.State.LastSeq;
        for (
            ulong next = 1;
            next <= last
                && await FindAsync(stream, next, cancellationToken).ConfigureAwait(false) is { } stored
                && stored.Seq <= last;
            next = stored.Seq + 1
        )
        {
            yield return Read(stored);
        }
    }

    public async ValueTask<bool> RemoveAsync(long id, bool replay, CancellationToken cancellationToken)
    {
        INatsJSStream stream = await OpenAsync(cancellationToken).ConfigureAwait(false);
        if (
            id <= 0
            || await FindAsync(stream, (ulong)id, cancellationToken).ConfigureAwait(false) is not { } stored
            || stored.Seq != (ulong)id
        )
        {
            return false;
        }

        if (replay)
        {
            DeadLetter letter = Read(stored);
            bool isEvent =
                letter.Service is not null || actions.Any(action => action.IsEvent && action.Name == letter.Name);
            NatsHeaders? headers = stored.Hdrs is null
                ? null
                : Wire.WithTrace(
                    Wire.With(
                        new() { [Store.FormatHeader] = Store.Format },
                        Store.ServiceHeader,
                        letter.Service is null ? null : Subjects.Escape(letter.Service)
                    )
                );
            string? once = headers is null
                ? null
                : string.Create(CultureInfo.InvariantCulture, $"replay {id} {letter.Time.UtcTicks}");
            await store
                .PutAsync(
                    isEvent ? Store.Events : Store.Queue,
                    Tokens(stored),
                    stored.Data,
                    headers,
                    once,
                    cancellationToken
                )
                .ConfigureAwait(false);
        }

        return (
            await store
                .WithinTimeoutAsync(
                    deadline => stream.DeleteMessageAsync(new() { Seq = stored.Seq, NoErase = true }, deadline),
                    cancellationToken
                )
                .ConfigureAwait(false)
        ).Success;
    }

    private ValueTask<INatsJSStream> OpenAsync(CancellationToken cancellationToken) =>
        store.WithinTimeoutAsync(deadline => store.OpenAsync(Store.Dead, deadline), cancellationToken);

    /// <summary>The first message at or after a place.</summary>
    private ValueTask<StoredMessage?> FindAsync(
        INatsJSStream stream,
        ulong from,
        CancellationToken cancellationToken
    ) =>
        store.WithinTimeoutAsync<StoredMessage?>(
            async deadline =>
            {
                try
                {
                    return (
                        await stream
                            .GetAsync(new() { Seq = from, NextBySubj = store.Subject(Store.Dead, ">") }, deadline)
                            .ConfigureAwait(false)
                    ).Message;
                }
                catch (NatsJSApiException exception) when (exception.Error.Code == 404)
                {
                    return null;
                }
            },
            cancellationToken
        );

    private string Tokens(StoredMessage stored) => stored.Subject[store.Subject(Store.Dead, "").Length..];

    private DeadLetter Read(StoredMessage stored)
    {
        NatsHeaders headers = [];
        _ =
            stored.Hdrs is not null
            && store.JetStream.Connection.HeaderParser.ParseHeaders(
                new(new(Convert.FromBase64String(stored.Hdrs))),
                headers
            );
        return new()
        {
            Id = (long)stored.Seq,
            Name = string.Join(separator, Tokens(stored).Split('.').Select(Uri.UnescapeDataString)),
            RawContent = stored.Data,
            Reason = Uri.UnescapeDataString(
                Wire.Text(headers, Store.ReasonHeader) ?? "The message was too large to leave room for its reason."
            ),
            Attempts = int.TryParse(
                Wire.Text(headers, Store.AttemptsHeader),
                CultureInfo.InvariantCulture,
                out int attempts
            )
                ? attempts
                : 0,
            Time = stored.Time,
            Service = Wire.Text(headers, Store.ServiceHeader) is { } service ? Uri.UnescapeDataString(service) : null,
        };
    }
}
