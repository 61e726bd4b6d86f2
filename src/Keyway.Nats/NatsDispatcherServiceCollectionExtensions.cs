using Keyway;
using Keyway.Nats;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using NATS.Client.Core;

namespace Microsoft.Extensions.DependencyInjection;

/// <summary>
/// Puts a schema on NATS, through the <see cref="INatsConnection"/> or <see cref="INatsClient"/> that the container
/// has.
/// </summary>
public static class NatsDispatcherServiceCollectionExtensions
{
    /// <summary>Registers a dispatcher whose calls go to workers, and a <see cref="NatsQueue{TSchema}"/>.</summary>
    /// <typeparam name="TSchema">The schema.</typeparam>
    /// <param name="services">The application's services.</param>
    /// <param name="configure">Adds middleware, and the handlers of actions that stay in this process.</param>
    /// <param name="options">The prefix, the JSON and the timeout.</param>
    public static IServiceCollection AddNatsDispatcher<TSchema>(
        this IServiceCollection services,
        Action<DispatcherBuilder<TSchema>>? configure = null,
        NatsOptions? options = null
    )
        where TSchema : ISchema<TSchema>
    {
        options ??= new NatsOptions();
        services.AddDispatcher(configure, root =>
            NatsDestination.Create<TSchema>(RegisteredConnection.Find(root), options)
        );
        AddQueueOnce<TSchema>(services, options);
        return services;
    }

    /// <summary>
    /// Registers a hosted service that serves the schema's registered dispatcher, and a
    /// <see cref="NatsQueue{TSchema}"/>. An action marked [Authorize] is refused, unless AddCallerAuthorization, of the
    /// package Keyway.Authorization, says how a message's headers become a user.
    /// </summary>
    /// <typeparam name="TSchema">The schema.</typeparam>
    /// <param name="services">The application's services.</param>
    /// <param name="options">What to serve, and the limits.</param>
    public static IServiceCollection AddNatsWorker<TSchema>(
        this IServiceCollection services,
        NatsWorkerOptions? options = null
    )
        where TSchema : ISchema<TSchema>
    {
        options ??= new NatsWorkerOptions();
        services.AddSingleton<IHostedService>(root => NatsWorkerFactory.Create<TSchema>(root, options));
        AddQueueOnce<TSchema>(services, options);
        return services;
    }

    /// <summary>
    /// Adds a check that the server answers, and that each of the application's workers is running and can read its
    /// queues.
    /// </summary>
    /// <param name="checks">The application's health checks.</param>
    /// <param name="name">The check's name.</param>
    /// <param name="tags">The check's tags.</param>
    public static IHealthChecksBuilder AddNatsCheck(
        this IHealthChecksBuilder checks,
        string name = "nats",
        IEnumerable<string>? tags = null
    )
    {
        ArgumentNullException.ThrowIfNull(checks);
        return checks.Add(new HealthCheckRegistration(name, CreateHealthCheck, failureStatus: null, tags));
    }

    private static NatsHealthCheck CreateHealthCheck(IServiceProvider services)
    {
        INatsConnection connection = RegisteredConnection.Find(services);
        IEnumerable<NatsWorker> workers = services.GetServices<IHostedService>().OfType<NatsWorker>();
        return new NatsHealthCheck(connection, workers);
    }

    /// <summary>Registers the schema's queue, unless an earlier dispatcher or worker has registered it.</summary>
    private static void AddQueueOnce<TSchema>(IServiceCollection services, NatsOptions options)
        where TSchema : ISchema<TSchema>
    {
        string prefix = Subjects.Of<TSchema>(options).Prefix;
        ServiceDescriptor? marker = services.FirstOrDefault(each => each.ServiceType == typeof(QueuePrefix<TSchema>));
        if (marker?.ImplementationInstance is not QueuePrefix<TSchema> earlier)
        {
            services.AddSingleton(new QueuePrefix<TSchema>(prefix));
            services.AddSingleton(root => new NatsQueue<TSchema>(RegisteredConnection.Find(root), options));
            return;
        }

        // The container has only one queue for the schema. With two prefixes, it would write where no worker reads.
        if (earlier.Prefix != prefix)
        {
            string schemaName = typeof(TSchema).Name;
            throw new InvalidOperationException(
                $"{schemaName} is registered with the prefix {earlier.Prefix} and with {prefix}. "
                    + "Give its dispatcher and its workers the same."
            );
        }
    }

    /// <summary>Marks in the service collection that a schema's queue is registered, and with which prefix.</summary>
    private sealed record QueuePrefix<TSchema>(string Prefix);
}
