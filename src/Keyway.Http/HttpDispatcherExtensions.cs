using Keyway.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway;

/// <summary>Makes dispatchers whose calls go over HTTP.</summary>
public static class HttpDispatcherExtensions
{
    /// <summary>Creates a dispatcher that calls the schema mapped at the client's <see cref="HttpClient.BaseAddress"/>.</summary>
    /// <typeparam name="TSchema">The schema.</typeparam>
    /// <param name="client">Sends the requests. It stays yours to dispose.</param>
    /// <param name="configure">Adds middleware.</param>
    /// <param name="json">The serializer's options, which must match the server's, and the limit on a message's size.</param>
    public static Dispatcher<TSchema> CreateDispatcher<TSchema>(this HttpClient client, Action<DispatcherBuilder<TSchema>>? configure = null, JsonSettings? json = null)
        where TSchema : ISchema<TSchema>
    {
        ArgumentNullException.ThrowIfNull(client);
        return HttpSender.Destination<TSchema>(() => client, json).ToDispatcher(configure);
    }

    /// <summary>Registers a dispatcher that calls a schema over HTTP, with clients from <see cref="IHttpClientFactory"/>.</summary>
    /// <typeparam name="TSchema">The schema.</typeparam>
    /// <param name="services">The application's services.</param>
    /// <param name="baseAddress">Where the schema is mapped, prefix included.</param>
    /// <param name="configure">Adds middleware.</param>
    /// <param name="json">The serializer's options, which must match the server's, and the limit on a message's size.</param>
    /// <returns>The client's builder, for credentials and resilience handlers.</returns>
    public static IHttpClientBuilder AddHttpDispatcher<TSchema>(
        this IServiceCollection services, Uri baseAddress, Action<DispatcherBuilder<TSchema>>? configure = null, JsonSettings? json = null)
        where TSchema : ISchema<TSchema>
    {
        ArgumentNullException.ThrowIfNull(baseAddress);
        string name = typeof(TSchema).FullName!;
        services.AddDispatcher(configure, root =>
        {
            var factory = root.GetRequiredService<IHttpClientFactory>();
            return HttpSender.Destination<TSchema>(() => factory.CreateClient(name), json);
        });
        return services.AddHttpClient(name, client => client.BaseAddress = baseAddress);
    }
}
