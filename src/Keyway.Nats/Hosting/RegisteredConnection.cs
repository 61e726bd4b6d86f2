using Microsoft.Extensions.DependencyInjection;
using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>Finds the NATS connection that an application has registered, either by itself or as a client.</summary>
internal static class RegisteredConnection
{
    public static INatsConnection Find(IServiceProvider services)
    {
        INatsConnection? connection = services.GetService<INatsConnection>()
            ?? services.GetService<INatsClient>()?.Connection;
        if (connection is null)
        {
            throw new InvalidOperationException(
                "No NATS connection is registered. "
                    + "Add one, as in services.AddSingleton<INatsConnection>(_ => new NatsConnection(...))."
            );
        }

        return connection;
    }
}
