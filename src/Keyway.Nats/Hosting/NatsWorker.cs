using Microsoft.Extensions.Hosting;
using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>
/// The hosted service that serves a schema's actions on NATS. It starts and stops two parts: the
/// <see cref="CallSubscriptions"/> for calls and events, and for a durable worker the <see cref="QueueServer"/>.
/// </summary>
internal sealed class NatsWorker : IHostedService, IAsyncDisposable, IDisposable
{
    private static readonly TimeSpan FlushTimeout = TimeSpan.FromSeconds(2);

    private readonly WorkerContext _context;
    private readonly CallSubscriptions _subscriptions;
    private readonly QueueServer? _queues;
    private bool _hasStarted;
    private Task? _shutdown;

    // The text for the health check once the NATS server has denied this worker a subscription. Otherwise null.
    private string? _permissionTrouble;

    public NatsWorker(WorkerContext context)
    {
        _context = context;
        var cancellableCalls = new CancellableCalls();
        _subscriptions = new CallSubscriptions(context, new CallServer(context, cancellableCalls), cancellableCalls);
        _queues = context.Options.Durable ? new QueueServer(context) : null;
    }

    /// <summary>Why the worker cannot work just now, or null if it can. The health check reports this.</summary>
    public string? Trouble
    {
        get
        {
            if (!_hasStarted)
            {
                return $"The worker of {_context.Subjects.Prefix} has not started.";
            }

            if (_shutdown is not null)
            {
                return $"The worker of {_context.Subjects.Prefix} is shutting down.";
            }

            return _permissionTrouble ?? _queues?.Trouble;
        }
    }

    /// <summary>What may be wrong with a worker that can still work, or null. The health check reports this too.</summary>
    public string? Concern => _queues?.Concern;

    private INatsConnection Connection => _context.Connection;

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        Connection.ServerError += NoteDeniedSubscriptionAsync;
        await Connection.WaitUntilOpenAsync(Timeout.InfiniteTimeSpan, cancellationToken).ConfigureAwait(false);

        if (_queues is not null)
        {
            await _queues.StartAsync(cancellationToken).ConfigureAwait(false);
        }

        await _subscriptions.StartAsync(_context.Gate.Actions, cancellationToken).ConfigureAwait(false);

        // The server answers in order. So once it has answered this ping, it knows of all the subscriptions.
        await Connection.PingAsync(cancellationToken).ConfigureAwait(false);
        _hasStarted = true;
    }

    public Task StopAsync(CancellationToken cancellationToken) => _shutdown ??= ShutDownAsync(cancellationToken);

    public async ValueTask DisposeAsync()
    {
        Connection.ServerError -= NoteDeniedSubscriptionAsync;
        _context.Work.Dispose();
        await _subscriptions.CloseAsync().ConfigureAwait(false);
        if (_queues is not null)
        {
            await _queues.DisposeAsync().ConfigureAwait(false);
        }
    }

    /// <summary>Starts the disposal, and does not wait for the subscriptions to close.</summary>
    public void Dispose() => _ = DisposeAsync().AsTask();

    // If the NATS server denies a subscription, it only sends an error text and keeps the connection open. Without this
    // check, the worker would look healthy although it never gets those calls.
    private ValueTask NoteDeniedSubscriptionAsync(object? sender, NatsServerErrorEventArgs serverError)
    {
        string denialOfOurSubjects = $"Violation for Subscription to \"{_context.Subjects.Prefix}.";
        if (serverError.Error.Contains(denialOfOurSubjects, StringComparison.Ordinal))
        {
            string trouble = $"The server does not let the worker listen. {serverError.Error}";
            _permissionTrouble = trouble;
            _context.Logger.NotHandled(trouble);
        }

        return ValueTask.CompletedTask;
    }

    private async Task ShutDownAsync(CancellationToken hostDeadline)
    {
        Task intakeClosed = _subscriptions.DrainAsync(hostDeadline);
        await _context.Work.StopAsync(intakeClosed, hostDeadline).ConfigureAwait(false);

        // The last replies and acknowledgements may still be in the connection's buffer. A ping pushes them out.
        if (Connection.IsOpen())
        {
            Task ping = Connection.PingAsync(CancellationToken.None).AsTask();
            await ping.WaitAsync(FlushTimeout, CancellationToken.None)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
