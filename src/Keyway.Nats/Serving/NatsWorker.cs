using Microsoft.Extensions.Hosting;
using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>The hosted service that serves some actions. When it has started, the server knows of it.</summary>
internal sealed class NatsWorker(Station station, ServedAction[] actions)
    : IHostedService,
        IAsyncDisposable,
        IDisposable
{
    private readonly CallServer _calls = new(station);
    private readonly QueueServer? _queue = station.Options.Durable ? new(station) : null;
    private Task? _stopping;
    private bool _hasStarted;
    private string? _denial;

    /// <summary>Why it cannot work just now, if it cannot.</summary>
    public string? Trouble =>
        !_hasStarted ? $"The worker of {station.Subjects.Prefix} has not started."
        : _stopping is not null ? $"The worker of {station.Subjects.Prefix} is shutting down."
        : _denial ?? _queue?.Trouble;

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        station.Connection.ServerError += NoteDenialAsync;
        await Wire.AwaitOpenAsync(station.Connection, Timeout.InfiniteTimeSpan, cancellationToken)
            .ConfigureAwait(false);
        await (
            _queue?.StartAsync([.. actions.Where(action => action.Action.ItemType is null)], cancellationToken)
            ?? Task.CompletedTask
        ).ConfigureAwait(false);
        await _calls.StartAsync(actions, cancellationToken).ConfigureAwait(false);
        await station.Connection.PingAsync(cancellationToken).ConfigureAwait(false);
        _hasStarted = true;
    }

    public Task StopAsync(CancellationToken cancellationToken) => _stopping ??= DrainAsync(cancellationToken);

    public async ValueTask DisposeAsync()
    {
        station.Connection.ServerError -= NoteDenialAsync;
        station.Work.Dispose();
        await _calls.CloseAsync().ConfigureAwait(false);
    }

    public void Dispose() => _ = DisposeAsync().AsTask();

    // The server keeps the connection open, so nothing else would show that no call will ever come.
    private ValueTask NoteDenialAsync(object? sender, NatsServerErrorEventArgs error)
    {
        if (
            error.Error.Contains(
                $"Violation for Subscription to \"{station.Subjects.Prefix}.",
                StringComparison.Ordinal
            )
        )
        {
            station.Logger.NotHandled(_denial = $"The server does not let the worker listen. {error.Error}");
        }

        return default;
    }

    private async Task DrainAsync(CancellationToken impatience)
    {
        await station.Work.StopAsync(_calls.DrainAsync(impatience), impatience).ConfigureAwait(false);

        // The last replies and acknowledgements may still be in the connection's buffer.
        if (station.Connection.ConnectionState == NatsConnectionState.Open)
        {
            await ((Task)station.Connection.PingAsync(CancellationToken.None).AsTask())
                .WaitAsync(TimeSpan.FromSeconds(2), CancellationToken.None)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
