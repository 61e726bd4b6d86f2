using System.Reflection;
using Keyway;
using Keyway.Nats;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using NATS.Client.Core;

namespace Microsoft.Extensions.DependencyInjection;

/// <summary>Puts a schema on NATS, through the <see cref="INatsConnection"/> or <see cref="INatsClient"/> that the container has.</summary>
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
        options ??= new();
        services.AddDispatcher(configure, root => NatsSender.Destination<TSchema>(ConnectionOf(root), options));
        return services.AddQueue<TSchema>(options);
    }

    /// <summary>
    /// Registers a hosted service that serves the schema's registered dispatcher, and a <see cref="NatsQueue{TSchema}"/>.
    /// An action marked [Authorize] is refused, because a message does not say who sent it.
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
        options ??= new();
        return services
            .AddSingleton<IHostedService>(root => CreateWorker<TSchema>(root, options))
            .AddQueue<TSchema>(options);
    }

    /// <summary>Adds a check that the server answers, and that each of the application's workers is running and can read its queues.</summary>
    /// <param name="checks">The application's health checks.</param>
    /// <param name="name">The check's name.</param>
    /// <param name="tags">Its tags.</param>
    public static IHealthChecksBuilder AddNatsCheck(
        this IHealthChecksBuilder checks,
        string name = "nats",
        IEnumerable<string>? tags = null
    )
    {
        ArgumentNullException.ThrowIfNull(checks);
        return checks.Add(
            new HealthCheckRegistration(
                name,
                services => new NatsHealthCheck(
                    ConnectionOf(services),
                    services.GetServices<IHostedService>().OfType<NatsWorker>()
                ),
                failureStatus: null,
                tags
            )
        );
    }

    // With two prefixes, the one queue of the container would write where no worker reads.
    private static IServiceCollection AddQueue<TSchema>(this IServiceCollection services, NatsOptions options)
        where TSchema : ISchema<TSchema>
    {
        string prefix = Subjects.Of<TSchema>(options).Prefix;
        return services
            .FirstOrDefault(service => service.ServiceType == typeof(Placed<TSchema>))
            ?.ImplementationInstance switch
        {
            null => services
                .AddSingleton(new Placed<TSchema>(prefix))
                .AddSingleton(root => new NatsQueue<TSchema>(ConnectionOf(root), options)),
            Placed<TSchema> { Prefix: var first } when first != prefix => throw new InvalidOperationException(
                $"{typeof(TSchema).Name} is registered with the prefix {first} and with {prefix}. Give its dispatcher and its workers the same."
            ),
            _ => services,
        };
    }

    private static INatsConnection ConnectionOf(IServiceProvider services) =>
        services.GetService<INatsConnection>()
        ?? services.GetService<INatsClient>()?.Connection
        ?? throw new InvalidOperationException(
            "No NATS connection is registered. Add one, as in services.AddSingleton<INatsConnection>(_ => new NatsConnection(...))."
        );

    private static NatsWorker CreateWorker<TSchema>(IServiceProvider root, NatsWorkerOptions options)
        where TSchema : ISchema<TSchema>
    {
        var share = new WorkerShare(Wire.SystemName, options.Paths);
        var gate = Gate.For(root.GetDispatcher<TSchema>(), options.Json, share: share);
        ServedAction[] actions = [.. gate.Actions];
        if (
            options.Paths?.FirstOrDefault(path => !actions.Any(served => (served.Action.Path ?? "") == path)) is
            { } idle
        )
        {
            throw new InvalidOperationException(
                $"The worker is to serve the path \"{idle}\", but no action of {typeof(TSchema).Name} there has a handler in this process."
            );
        }

        string service = options.Service
            ?? root.GetService<IHostEnvironment>()?.ApplicationName
            ?? Assembly.GetEntryAssembly()?.GetName().Name
            ?? "default";
        return actions is []
            ? throw new InvalidOperationException(
                $"The worker has nothing to serve: no action of {typeof(TSchema).Name} has a handler or a subscriber in this process."
            )
            : new(
                new(ConnectionOf(root), options, Subjects.Of<TSchema>(options), Subjects.Escape(service), gate, new()),
                actions
            );
    }

    private sealed record Placed<TSchema>(string Prefix);
}
