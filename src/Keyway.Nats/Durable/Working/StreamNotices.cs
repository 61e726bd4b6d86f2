using System.Collections.Concurrent;
using System.Diagnostics;
using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>
/// Listens for the notices that the server sends when a stream is deleted, restored or otherwise changed. JetStream
/// calls them advisories. A user who may not subscribe to them gets none, and nothing else changes for that user.
/// </summary>
internal sealed class StreamNotices(INatsConnection connection) : IAsyncDisposable
{
    private readonly ConcurrentQueue<DirectSubscription> _subscriptions = [];
    private long _latestAt;

    /// <summary>Whether a notice has come at or after this timestamp.</summary>
    public bool CameSince(long timestamp) => Volatile.Read(ref _latestAt) >= timestamp;

    public async ValueTask ListenAsync(string stream, CancellationToken token)
    {
        string subject = $"$JS.EVENT.ADVISORY.STREAM.*.{stream}";
        var subscription = new DirectSubscription(connection, subject, queueGroup: null, Receive);
        _subscriptions.Enqueue(subscription);
        await connection.AddSubAsync(subscription, token).ConfigureAwait(false);
    }

    public async ValueTask DisposeAsync()
    {
        while (_subscriptions.TryDequeue(out DirectSubscription? subscription))
        {
            await subscription.DisposeAsync().AsTask().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private void Receive(NatsMsg<PooledBuffer> notice)
    {
        Volatile.Write(ref _latestAt, Stopwatch.GetTimestamp());
        notice.Data?.Dispose();
    }
}
