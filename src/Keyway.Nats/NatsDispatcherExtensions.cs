using Keyway.Nats;
using NATS.Client.Core;

namespace Keyway;

/// <summary>Makes dispatchers whose calls go over NATS.</summary>
public static class NatsDispatcherExtensions
{
    /// <summary>Creates a dispatcher whose calls go to workers, and whose events are published.</summary>
    /// <typeparam name="TSchema">The schema.</typeparam>
    /// <param name="client">The connection. It stays yours to dispose.</param>
    /// <param name="configure">Adds middleware, and the handlers of actions that stay in this process.</param>
    /// <param name="options">The prefix, the JSON and the timeout.</param>
    public static Dispatcher<TSchema> CreateDispatcher<TSchema>(
        this INatsClient client,
        Action<DispatcherBuilder<TSchema>>? configure = null,
        NatsOptions? options = null
    )
        where TSchema : ISchema<TSchema>
    {
        ArgumentNullException.ThrowIfNull(client);
        options ??= new NatsOptions();
        return NatsDestination.Create<TSchema>(client.Connection, options).ToDispatcher(configure);
    }
}
