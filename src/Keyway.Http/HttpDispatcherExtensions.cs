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

    /// <summary>
    /// Gives a dispatcher that shows the status and the headers of each HTTP reply to a function, before the call
    /// returns or throws. Use it for one call, or keep it. The given dispatcher stays as it is.
    /// </summary>
    /// <typeparam name="TSchema">The schema.</typeparam>
    /// <param name="dispatcher">A dispatcher whose calls go over HTTP. For any other call, the function does not run.</param>
    /// <param name="observer">Gets each reply.</param>
    public static Dispatcher<TSchema> OnHttpReply<TSchema>(
        this Dispatcher<TSchema> dispatcher,
        Action<HttpReply> observer
    )
        where TSchema : ISchema<TSchema>
    {
        ArgumentNullException.ThrowIfNull(dispatcher);
        ArgumentNullException.ThrowIfNull(observer);
        return dispatcher.WithReplyObserver(reply => observer((HttpReply)reply));
    }

    /// <inheritdoc cref="OnHttpReply{TSchema}(Dispatcher{TSchema}, Action{HttpReply})"/>
    /// <remarks>A mock has no HTTP replies, so it is returned as it is.</remarks>
    public static IDispatcher<TSchema> OnHttpReply<TSchema>(
        this IDispatcher<TSchema> dispatcher,
        Action<HttpReply> observer
    )
        where TSchema : ISchema<TSchema>
    {
        ArgumentNullException.ThrowIfNull(dispatcher);
        return dispatcher is Dispatcher<TSchema> real ? real.OnHttpReply(observer) : dispatcher;
    }
}
