using Microsoft.Extensions.Diagnostics.HealthChecks;
using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>
/// Is healthy while the NATS server answers a ping, and every worker of the application can work. A worker that only may
/// be stuck is degraded, because long handlers look the same, and an unhealthy worker is often restarted.
/// </summary>
internal sealed class NatsHealthCheck(INatsConnection connection, IEnumerable<NatsWorker> workers) : IHealthCheck
{
    private static readonly TimeSpan PingTimeout = TimeSpan.FromSeconds(5);

    public async Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context,
        CancellationToken cancellationToken = default
    )
    {
        if (await FindTroubleAsync(cancellationToken).ConfigureAwait(false) is { } trouble)
        {
            return new HealthCheckResult(context.Registration.FailureStatus, trouble);
        }

        string? concern = workers.Select(worker => worker.Concern).OfType<string>().FirstOrDefault();
        return concern is null ? HealthCheckResult.Healthy() : HealthCheckResult.Degraded(concern);
    }

    /// <summary>Describes the first thing that is wrong, or gives null if all is well.</summary>
    private async Task<string?> FindTroubleAsync(CancellationToken cancellationToken)
    {
        if (connection.ConnectionState == NatsConnectionState.Reconnecting)
        {
            return "The connection to the NATS server is down.";
        }

        foreach (NatsWorker worker in workers)
        {
            if (worker.Trouble is { } trouble)
            {
                return trouble;
            }
        }

        try
        {
            Task ping = connection.PingAsync(cancellationToken).AsTask();
            await ping.WaitAsync(PingTimeout, cancellationToken).ConfigureAwait(false);
            return null;
        }
        catch (Exception exception) when (exception is NatsException or TimeoutException)
        {
            return "The NATS server does not answer.";
        }
    }
}
