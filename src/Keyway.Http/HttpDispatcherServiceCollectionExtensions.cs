using Keyway;
using Keyway.Http;

namespace Microsoft.Extensions.DependencyInjection;

/// <summary>Registers dispatchers whose calls go over HTTP.</summary>
public static class HttpDispatcherServiceCollectionExtensions
{
    /// <summary>
    /// Registers a dispatcher that calls a schema over HTTP, with clients from <see cref="IHttpClientFactory"/>.
    /// </summary>
    /// <typeparam name="TSchema">The schema.</typeparam>
    /// <param name="services">The application's services.</param>
    /// <param name="baseAddress">Where the schema is mapped, prefix included.</param>
    /// <param name="configure">Adds middleware.</param>
    /// <param name="options">Settings and limits.</param>
    /// <returns>The client's builder, for credentials and resilience handlers.</returns>
    public static IHttpClientBuilder AddHttpDispatcher<TSchema>(
        this IServiceCollection services,
        Uri baseAddress,
        Action<DispatcherBuilder<TSchema>>? configure = null,
        HttpOptions? options = null
    )
        where TSchema : ISchema<TSchema>
    {
        ArgumentNullException.ThrowIfNull(baseAddress);
        return services
            .AddHttpDispatcher(configure, options)
            .ConfigureHttpClient(client => client.BaseAddress = baseAddress);
    }

    /// <summary>
    /// Registers a dispatcher that calls a schema at its <see cref="HttpBaseAddressAttribute"/>, with clients from
    /// <see cref="IHttpClientFactory"/>.
    /// </summary>
    /// <typeparam name="TSchema">The schema.</typeparam>
    /// <param name="services">The application's services.</param>
    /// <param name="configure">Adds middleware.</param>
    /// <param name="options">Settings and limits.</param>
    /// <returns>The client's builder, for credentials and resilience handlers.</returns>
    public static IHttpClientBuilder AddHttpDispatcher<TSchema>(
        this IServiceCollection services,
        Action<DispatcherBuilder<TSchema>>? configure = null,
        HttpOptions? options = null
    )
        where TSchema : ISchema<TSchema>
    {
        string clientName = typeof(TSchema).FullName!;
        services.AddDispatcher(configure, CreateDestination);
        return services.AddHttpClient(clientName);

        Destination<TSchema> CreateDestination(IServiceProvider root)
        {
            var factory = root.GetRequiredService<IHttpClientFactory>();
            return HttpDestination.Create<TSchema>(() => factory.CreateClient(clientName), options);
        }
    }
}
