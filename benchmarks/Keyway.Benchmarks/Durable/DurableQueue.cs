using NATS.Client.Core;

namespace Keyway.Benchmarks;

/// <summary>What one run of a candidate works with.</summary>
/// <param name="Connection">A connection of its own.</param>
/// <param name="Prefix">Starts its subjects. Its work queue is the stream <c>PREFIX~queue</c>.</param>
/// <param name="Actions">How many actions have messages.</param>
internal sealed record QueueSetUp(NatsConnection Connection, string Prefix, int Actions)
{
    /// <summary>The most handlers that run at once.</summary>
    public const int Places = 128;

    public string Stream => $"{Prefix}~queue";
}

/// <summary>A candidate: both ends of a durable queue. Disposal stops its worker.</summary>
internal interface IDurableQueue : IAsyncDisposable
{
    Task CreateStreamAsync();

    /// <summary>Returns once the server has confirmed the message.</summary>
    ValueTask EnqueueAsync(int action, Inquiry inquiry);

    Task StartWorkerAsync(Func<Inquiry, ValueTask> handler);
}
