namespace Keyway.Http;

/// <summary>
/// Puts the HTTP client together as a destination, which is where a dispatcher's calls go. The destination creates an
/// <see cref="HttpSender"/> for each action when that action is first called.
/// </summary>
internal static class HttpDestination
{
    /// <param name="getClient">Gives the client to send with. It is asked for each call.</param>
    /// <param name="options">Settings and limits, or null for the defaults.</param>
    public static Destination<TSchema> Create<TSchema>(Func<HttpClient> getClient, HttpOptions? options)
        where TSchema : ISchema<TSchema>
    {
        options ??= new HttpOptions();
        JsonSettings settings = options.Json;
        var allRoutes = new Lazy<HttpRoute[]>(RoutesOf<TSchema>);

        // "system" is the transport's name in telemetry.
        return new RemoteDestination<TSchema>(system: "http", settings, CreateSender);

        SendBytes CreateSender(RemoteAction remote)
        {
            var binding = new HttpBinding(remote.Action, remote.ContentInfo, remote.Contract);
            var rivals = new RivalRoutes(binding.Route, allRoutes);
            var requestWriter = new RequestWriter(remote.Action, binding, rivals);
            var replyReader = new ReplyReader(remote.Action, binding);
            var sender = new HttpSender(getClient, remote, requestWriter, replyReader, settings.MaxMessageSize);
            if (binding.Successes[0].Stream is { } format)
            {
                return new StreamSender(sender, remote, format, options).SendAsync;
            }

            return sender.SendAsync;
        }
    }

    private static HttpRoute[] RoutesOf<TSchema>()
        where TSchema : ISchema<TSchema>
    {
        var remoteActions = SchemaInfo<TSchema>.Instance.Actions.Where(action => !action.IsInProcess);
        return [.. remoteActions.Select(action => new HttpRoute(action))];
    }
}
