using System.Buffers;
using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>
/// A subscription that hands each message over as it is read. The client's own would put it in a channel first, which
/// costs a second change of thread, and drops messages unanswered when it is full.
/// </summary>
/// <param name="connection">The connection.</param>
/// <param name="subject">What to listen on.</param>
/// <param name="group">The queue group, if any.</param>
/// <param name="receive">Runs on the connection's reading loop, so it must not block or run the user's code.</param>
internal sealed class Listener(
    INatsConnection connection,
    string subject,
    string? group,
    Action<NatsMsg<PooledBuffer>> receive
) : NatsSubBase(connection, connection.SubscriptionManager, subject, group, opts: null)
{
    protected override ValueTask ReceiveInternalAsync(
        string subject,
        string? replyTo,
        ReadOnlySequence<byte>? headersBuffer,
        ReadOnlySequence<byte> payloadBuffer
    )
    {
        receive(
            NatsMsg<PooledBuffer>.Build(
                subject,
                replyTo,
                headersBuffer,
                payloadBuffer,
                Connection,
                Connection.HeaderParser,
                Wire.Reader
            )
        );
        return default;
    }

    protected override void TryComplete() { }
}
