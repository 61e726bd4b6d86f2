namespace Keyway.Nats;

/// <summary>
/// Makes pulls beside those of a <see cref="QueueFetcher"/>, while its action has more messages waiting than the worker
/// has places. With one pull at a time, places that become free would stay empty until the current pull has ended.
/// </summary>
internal sealed class SecondPull(QueueContext queues, DeliveryProcessor processor, ServedAction served)
{
    /// <summary>Starts to pull if the backlog is long and no second pull is under way.</summary>
    public void StartIfUseful(ActionConsumer consumer, int backlog)
    {
        if (IsLong(backlog) && Finished.IsCompleted)
        {
            Finished = RunAsync(consumer, backlog);
        }
    }

    /// <summary>Ends when no second pull is under way.</summary>
    public Task Finished { get; private set; } = Task.CompletedTask;

    private bool IsLong(int backlog) => queues.Places.Total > 1 && backlog > queues.Places.Total;

    private async Task RunAsync(ActionConsumer consumer, int backlog)
    {
        CancellationToken stopping = queues.Worker.Work.Stopping;
        var puller = new Puller(queues, processor, served);
        try
        {
            while (IsLong(backlog))
            {
                int wanted = Math.Min(backlog, consumer.LargestPull);
                int taken = await queues.Places.TakeAsync(wanted, stopping).ConfigureAwait(false);
                PullResult result = await puller
                    .PullAsync(consumer, PullRequest.ForBacklog(taken))
                    .ConfigureAwait(false);
                backlog = result.End == PullEnd.Answered ? puller.Backlog : 0;
            }
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            // The fetcher meets the same trouble, and reports it.
        }
        finally
        {
            await puller.DisposeAsync().ConfigureAwait(false);
        }
    }
}
