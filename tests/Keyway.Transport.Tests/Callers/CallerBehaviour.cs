using System.IO.Pipelines;
using System.Security.Claims;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Transport.Tests;

/// <summary>A handler knows its caller in the same way, wherever the call came from.</summary>
public abstract class CallerBehaviour : IAsyncLifetime
{
    private readonly Stack<IAsyncDisposable> _owned = [];
    private Dispatcher<Kiosk> _client = null!;

    protected static ClaimsPrincipal Ada { get; } =
        new(new ClaimsIdentity([new Claim(ClaimTypes.Name, "ada")], "test"));

    public async ValueTask InitializeAsync() =>
        _client = await ConnectAsync(client =>
            client.UseHeader("X-Tenant", _ => "acme").UseHeader("X-Unset", _ => null).UseHeader("X-Empty", _ => "")
        );

    public async ValueTask DisposeAsync()
    {
        while (_owned.TryPop(out IAsyncDisposable? resource))
        {
            await resource.DisposeAsync().Soon();
        }

        GC.SuppressFinalize(this);
    }

    [Fact]
    public async Task A_header_for_all_calls_reaches_the_handler_under_its_name_in_any_case()
    {
        Assert.Equal("acme", await _client.SendAsync(Kiosk.Header, "x-TENANT").Soon());
        Assert.Null(await _client.SendAsync(Kiosk.Header, "X-Unset").Soon());
        Assert.Null(await _client.SendAsync(Kiosk.Header, "X-Empty").Soon());
    }

    [Fact]
    public async Task A_header_for_one_call_reaches_only_that_call()
    {
        const string Value = """a: b, "c" \r\n %0A {d}""";

        Assert.Equal(Value, await _client.WithHeader("X-Key", Value).SendAsync(Kiosk.Header, "X-Key").Soon());
        Assert.Null(await _client.SendAsync(Kiosk.Header, "X-Key").Soon());
    }

    [Fact]
    public async Task A_header_for_one_call_wins_over_the_header_for_all() =>
        Assert.Equal("other", await _client.WithHeader("x-tenant", "other").SendAsync(Kiosk.Header, "X-Tenant").Soon());

    [Fact]
    public async Task Calls_at_the_same_time_each_have_their_own_headers()
    {
        string[] keys = [.. Enumerable.Range(0, 50).Select(number => $"key {number}")];

        IEnumerable<Task<string?>> calls = keys.Select(key =>
            _client.WithHeader("X-Key", key).SendAsync(Kiosk.Header, "X-Key").AsTask()
        );

        Assert.Equal(keys, await Task.WhenAll(calls).Soon());
    }

    [Fact]
    public async Task A_handlers_own_call_has_the_same_caller() =>
        Assert.Equal("7", await _client.WithHeader("X-Key", "7").SendAsync(Kiosk.AskColleague, "X-Key").Soon());

    [Fact]
    public async Task A_stream_knows_its_caller_for_every_item()
    {
        IAsyncEnumerable<string?> items = _client.WithHeader("X-Key", "7").SendAsync(Kiosk.HeaderTwice, "X-Key");

        Assert.Equal(["7", "7"], await items.ToListAsync().Soon());
    }

    [Fact]
    public async Task A_caller_that_was_set_stays_in_this_process()
    {
        Dispatcher<Kiosk> asAda = _client.WithCaller(new CallerInfo(Ada, [new("Authorization", "secret")]));
        bool isInProcess = this is CallerInProcess;

        Assert.Equal(isInProcess ? "ada" : null, await asAda.SendAsync(Kiosk.UserName).Soon());
        Assert.Equal(isInProcess ? "secret" : null, await asAda.SendAsync(Kiosk.Header, "Authorization").Soon());
    }

    protected abstract Task<Dispatcher<Kiosk>> ConnectAsync(Action<DispatcherBuilder<Kiosk>> client);

    protected Dispatcher<Kiosk> BuildHandlers(Action<DispatcherBuilder<Kiosk>>? configure = null) =>
        Own(new ServiceCollection().AddKiosk(configure).BuildServiceProvider(validateScopes: true))
            .GetRequiredService<Dispatcher<Kiosk>>();

    protected T Own<T>(T resource)
        where T : IAsyncDisposable
    {
        _owned.Push(resource);
        return resource;
    }
}

public sealed class CallerInProcess : CallerBehaviour
{
    protected override Task<Dispatcher<Kiosk>> ConnectAsync(Action<DispatcherBuilder<Kiosk>> client) =>
        Task.FromResult(BuildHandlers(client));
}

public sealed class CallerOverHttp : CallerBehaviour
{
    protected override async Task<Dispatcher<Kiosk>> ConnectAsync(Action<DispatcherBuilder<Kiosk>> client)
    {
        Site site = Own(await Site.StartAsync(services => services.AddKiosk(), app => app.MapSchema<Kiosk>()));
        return site.Client.CreateDispatcher(client);
    }
}

public sealed class CallerOverWebSocket : CallerBehaviour
{
    protected override async Task<Dispatcher<Kiosk>> ConnectAsync(Action<DispatcherBuilder<Kiosk>> client)
    {
        Site site = Own(
            await Site.StartAsync(services => services.AddKiosk(), app => app.MapJsonRpcWebSocket<Kiosk>("/ws"))
        );
        JsonRpcConnection connection = Own(new JsonRpcConnection(await site.ConnectAsync("/ws")));
        connection.Start();
        return connection.CreateDispatcher(client);
    }
}

public sealed class CallerOverJsonRpc : CallerBehaviour
{
    protected override Task<Dispatcher<Kiosk>> ConnectAsync(Action<DispatcherBuilder<Kiosk>> client)
    {
        var requests = new Pipe();
        var responses = new Pipe();
        Own(new JsonRpcConnection(requests.Reader, responses.Writer)).Start(BuildHandlers());
        JsonRpcConnection connection = Own(new JsonRpcConnection(responses.Reader, requests.Writer));
        connection.Start();
        return Task.FromResult(connection.CreateDispatcher(client));
    }
}

public sealed class CallerOverNats : CallerBehaviour
{
    protected override async Task<Dispatcher<Kiosk>> ConnectAsync(Action<DispatcherBuilder<Kiosk>> client)
    {
        Cluster cluster = Own(await Cluster.StartAsync(withJetStream: false));
        await cluster.AddHostAsync(services => services.AddKiosk().AddNatsWorker<Kiosk>());
        return cluster.Client.CreateDispatcher(client);
    }
}

public sealed class CallerOverOwnTransport : CallerBehaviour
{
    protected override Task<Dispatcher<Kiosk>> ConnectAsync(Action<DispatcherBuilder<Kiosk>> client) =>
        Task.FromResult(Own(new TcpRig<Kiosk>(BuildHandlers())).CreateClient(client));
}
