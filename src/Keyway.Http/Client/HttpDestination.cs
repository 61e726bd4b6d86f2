namespace Keyway.Http;

/// <summary>
/// Puts the HTTP client together as a destination, which is where a dispatcher's calls go. The destination creates an
/// <see cref="HttpSender"/> for each action when that action is first called.
/// </summary>
internal sealed class HttpDestination(Func<HttpClient> getClient, HttpOptions options, Lazy<HttpRoute[]> allRoutes)
{
    /// <param name="getClient">Gives the client to send with. It is asked for each call.</param>
    /// <param name="options">Settings and limits, or null for the defaults.</param>
    public static Destination<TSchema> Create<TSchema>(Func<HttpClient> getClient, HttpOptions? options)
        where TSchema : ISchema<TSchema>
    {
        options ??= new HttpOptions();
        var http = new HttpDestination(getClient, options, new Lazy<HttpRoute[]>(RoutesOf<TSchema>));

        // "system" is the transport's name in telemetry.
        return new RemoteDestination<TSchema>(system: "http", options.Json, http.CreateSender)
        {
            CreateFileSender = http.CreateFileSender,
        };
    }

    private SendBytes CreateSender(RemoteAction remote)
    {
        var binding = new HttpBinding(remote.Action, remote.ContentInfo, remote.Contract);
        HttpSender sender = SenderOf(remote, binding);
        if (binding.Successes[0].Stream is { } format)
        {
            return new StreamSender(sender, remote, format, options).SendAsync;
        }

        return sender.SendAsync;
    }

    private SendWithFiles? CreateFileSender(RemoteAction remote)
    {
        var binding = new HttpBinding(remote.Action, remote.ContentInfo, remote.Contract);
        if (!binding.HasFiles)
        {
            return null;
        }

        HttpSender sender = SenderOf(remote, binding);
        if (binding.Successes[0].Stream is { } format)
        {
            return new StreamSender(sender, remote, format, options).SendAsync;
        }

        return sender.SendAsync;
    }

    private HttpSender SenderOf(RemoteAction remote, HttpBinding binding)
    {
        var requestWriter = new RequestWriter(remote.Action, binding, new RivalRoutes(binding.Route, allRoutes));
        var responseReader = new ResponseReader(remote.Action, binding, options);
        return new HttpSender(getClient, remote, requestWriter, responseReader, options.Json.MaxMessageSize);
    }

    private static HttpRoute[] RoutesOf<TSchema>()
        where TSchema : ISchema<TSchema>
    {
        var remoteActions = SchemaInfo<TSchema>.Instance.Actions.Where(action => !action.IsInProcess);
        return [.. remoteActions.Select(action => new HttpRoute(action))];
    }
}
