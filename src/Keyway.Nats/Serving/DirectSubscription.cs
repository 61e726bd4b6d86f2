using System.Buffers;
using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>
/// A NATS subscription that hands each message to a callback as soon as the message is read. The client's own
/// subscription puts messages in a channel first. That costs a second change of thread, and a full channel drops
/// messages without an answer.
/// </summary>
/// <param name="connection">The connection.</param>
/// <param name="subject">The subject to listen on.</param>
/// <param name="queueGroup">The group of which only one member gets each message, or null to get all messages.</param>
/// <param name="receive">Runs on the connection's reading loop, so it must not block or run the user's code.</param>
internal sealed class DirectSubscription(
    INatsConnection connection,
    string subject,
    string? queueGroup,
    Action<NatsMsg<PooledBuffer>> receive
) : NatsSubBase(connection, connection.SubscriptionManager, subject, queueGroup, opts: null)
{
    protected override ValueTask ReceiveInternalAsync(
        string subject,
        string? replyTo,
        ReadOnlySequence<byte>? headersBuffer,
        ReadOnlySequence<byte> payloadBuffer
    )
    {
        var message = NatsMsg<PooledBuffer>.Build(
            subject,
            replyTo,
            headersBuffer,
            payloadBuffer,
            Connection,
            Connection.HeaderParser,
            RawPayloads.Reader
        );
        receive(message);
        return ValueTask.CompletedTask;
    }

    // There is no channel to complete.
    protected override void TryComplete() { }
}
