using Microsoft.Extensions.Diagnostics.HealthChecks;
using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>Healthy while the server answers a ping, and every worker of the application can work.</summary>
internal sealed class NatsHealthCheck(INatsConnection connection, IEnumerable<NatsWorker> workers) : IHealthCheck
{
    public async Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context,
        CancellationToken cancellationToken = default
    )
    {
        string? trouble =
            connection.ConnectionState == NatsConnectionState.Reconnecting
                ? "The connection to the NATS server is down."
                : workers.Select(worker => worker.Trouble).FirstOrDefault(own => own is not null);
        try
        {
            _ = trouble is null
                ? await connection
                    .PingAsync(cancellationToken)
                    .AsTask()
                    .WaitAsync(TimeSpan.FromSeconds(5), cancellationToken)
                    .ConfigureAwait(false)
                : default;
        }
        catch (Exception exception) when (exception is NatsException or TimeoutException)
        {
            trouble = "The NATS server does not answer.";
        }

        return new(trouble is null ? HealthStatus.Healthy : context.Registration.FailureStatus, trouble);
    }
}
