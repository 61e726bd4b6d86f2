using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>Publishes the events of one action. It does not wait for subscribers, and gets no answer.</summary>
internal sealed class EventPublisher(
    INatsConnection connection,
    NatsOptions options,
    Subjects subjects,
    ActionInfo action
)
{
    // "Live" means sent directly and not stored, as on shop.event.orders.created.
    private readonly string _subject = subjects.Live(action);
    private readonly SendErrors _errors = new(connection, options, subjects, action);

    /// <summary>
    /// Completes once the NATS client has taken the event. The reply is always empty: it is there only because events
    /// and calls are sent through the same delegate, <c>SendBytes</c>.
    /// </summary>
    public async ValueTask<Reply> PublishAsync(
        ReadOnlyMemory<byte> content,
        IReadOnlyDictionary<string, string> addedHeaders,
        CancellationToken cancellationToken
    )
    {
        try
        {
            await connection.EnsureOpenAsync(options.Timeout, cancellationToken).ConfigureAwait(false);
            NatsHeaders? headers = NatsTracing.WithTrace(headers: null).WithAll(addedHeaders);
            await connection
                .PublishAsync(
                    _subject,
                    content,
                    headers,
                    serializer: RawPayloads.Writer,
                    cancellationToken: cancellationToken
                )
                .ConfigureAwait(false);
            return default;
        }
        catch (Exception exception) when (SendErrors.IsTransportFailure(exception, cancellationToken))
        {
            throw _errors.Translate(exception, _subject, cancellationToken);
        }
    }
}
