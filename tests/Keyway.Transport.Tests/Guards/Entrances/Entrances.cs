namespace Keyway.Transport.Tests.Guards;

/// <summary>Lists every way in by a name, which is what a theory's row holds.</summary>
internal static class Entrances
{
    private static readonly Dictionary<string, Func<Entrance>> ByName = new()
    {
        ["route"] = () => new RouteEntrance(),
        ["JSON-RPC POST"] = () => new JsonRpcPostEntrance(),
        ["WebSocket"] = () => new WebSocketEntrance(),
        ["webhook"] = () => new WebhookEntrance(),
        ["JSON-RPC stream"] = () => new JsonRpcStreamEntrance(appliesPolicies: true),
        ["JSON-RPC stream, no policies"] = () => new JsonRpcStreamEntrance(appliesPolicies: false),
        ["NATS call"] = () => new NatsCallEntrance(appliesPolicies: true),
        ["NATS call, no policies"] = () => new NatsCallEntrance(appliesPolicies: false),
        ["NATS queue"] = () => new NatsQueueEntrance(appliesPolicies: true),
        ["NATS queue, no policies"] = () => new NatsQueueEntrance(appliesPolicies: false),
        ["gate"] = () => new GateEntrance(appliesPolicies: true),
        ["gate, no policies"] = () => new GateEntrance(appliesPolicies: false),
    };

    public static TheoryData<string> All => [.. ByName.Keys];

    public static TheoryData<string> WithPolicies => Where(entrance => entrance.AppliesPolicies);

    public static TheoryData<string> OverHttp => Where(entrance => entrance is HttpEntrance);

    public static TheoryData<string> ApartFromNats => Where(entrance => entrance is not NatsEntrance);

    public static TheoryData<string> WithPoliciesBeyondHttp =>
        Where(entrance => entrance is MessageEntrance { AppliesPolicies: true });

    public static async Task<Entrance> OpenAsync<TSchema>(string name, ServerSetUp setUp)
        where TSchema : ISchema<TSchema>
    {
        Entrance entrance = ByName[name]();
        try
        {
            await entrance.OpenAsync<TSchema>(setUp);
            return entrance;
        }
        catch
        {
            await entrance.DisposeAsync();
            throw;
        }
    }

    // An entrance holds nothing until it is opened, so one can be made only to be asked.
    private static TheoryData<string> Where(Func<Entrance, bool> isWanted) =>
        [.. ByName.Keys.Where(name => isWanted(ByName[name]()))];
}
