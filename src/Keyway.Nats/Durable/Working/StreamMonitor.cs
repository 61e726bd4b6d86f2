using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>
/// Checks a running worker's streams again and again, because an operator may change them at any time. The worker goes
/// on handling messages whatever is found, since a message that waits is the one at risk.
/// </summary>
internal sealed class StreamMonitor(WorkerContext worker, JetStreamStorage storage, StorageKind[] kinds)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(5);

    private volatile string? _riskySetting;
    private volatile string? _outage;

    public IReadOnlyList<StorageKind> Kinds => kinds;

    /// <summary>Describes a setting that could lose messages, or is null if there is none.</summary>
    public string? RiskySetting => _riskySetting;

    /// <summary>Says which stream is out of reach, or is null if all answer.</summary>
    public string? Outage => _outage;

    public async ValueTask RunAsync()
    {
        CancellationToken stopping = worker.Work.Stopping;
        while (!stopping.IsCancellationRequested)
        {
            try
            {
                await Task.Delay(Interval, stopping).ConfigureAwait(false);
                await worker.Connection.EnsureOpenAsync(Timeout.InfiniteTimeSpan, stopping).ConfigureAwait(false);
                _outage = await CheckAllAsync(stopping).ConfigureAwait(false);
                _riskySetting = null;
            }
            catch (InvalidOperationException exception) when (exception is not ObjectDisposedException)
            {
                NoteRisk(exception.Message);
            }
            catch (Exception exception) when (exception is not OutOfMemoryException)
            {
                // The worker is stopping, or has no connection. The health check reports both by itself.
            }
        }
    }

    private async ValueTask<string?> CheckAllAsync(CancellationToken stopping)
    {
        string? outage = null;
        foreach (StorageKind kind in kinds)
        {
            try
            {
                await storage.PrepareAsync(kind, stopping).ConfigureAwait(false);
            }
            catch (NatsException exception)
            {
                outage = JetStreamErrors.Explain(exception, storage.Api, storage.NameOf(kind));
            }
        }

        return outage;
    }

    private void NoteRisk(string description)
    {
        if (_riskySetting != description)
        {
            worker.Logger.StreamAtRisk(description);
        }

        _riskySetting = description;
    }
}
