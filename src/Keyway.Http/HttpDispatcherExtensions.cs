using Keyway.Http;

namespace Keyway;

/// <summary>Makes dispatchers whose calls go over HTTP.</summary>
public static class HttpDispatcherExtensions
{
    /// <summary>
    /// Creates a dispatcher that calls the schema mapped at the client's <see cref="HttpClient.BaseAddress"/>.
    /// </summary>
    /// <typeparam name="TSchema">The schema.</typeparam>
    /// <param name="client">Sends the requests. It stays yours to dispose.</param>
    /// <param name="configure">Adds middleware.</param>
    /// <param name="options">Settings and limits.</param>
    public static Dispatcher<TSchema> CreateDispatcher<TSchema>(
        this HttpClient client,
        Action<DispatcherBuilder<TSchema>>? configure = null,
        HttpOptions? options = null
    )
        where TSchema : ISchema<TSchema>
    {
        ArgumentNullException.ThrowIfNull(client);
        return HttpDestination.Create<TSchema>(() => client, options).ToDispatcher(configure);
    }
}
