using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Transport.Tests;

public sealed class HttpOnKestrel : RemoteBehaviour
{
    protected override async Task<Dispatcher<Bank>> ConnectAsync(Action<DispatcherBuilder<Bank>> client)
    {
        Site site = Own(await Site.StartAsync(services => AddBank(services), app => app.MapSchema<Bank>("/api")));
        var services = new ServiceCollection();
        services
            .AddHttpDispatcher(new Uri(site.Address, "api"), client)
            .UseSocketsHttpHandler((handler, _) => handler.UseProxy = false);
        return Own(services.BuildServiceProvider(validateScopes: true)).GetRequiredService<Dispatcher<Bank>>();
    }
}

public sealed class JsonRpcOnKestrelsWebSocket : RemoteBehaviour
{
    protected override async Task<Dispatcher<Bank>> ConnectAsync(Action<DispatcherBuilder<Bank>> client)
    {
        Site site = Own(
            await Site.StartAsync(services => AddBank(services), app => app.MapJsonRpcWebSocket<Bank>("/ws"))
        );
        JsonRpcConnection connection = Own(new JsonRpcConnection(await site.ConnectAsync("/ws")));
        connection.Start();
        return connection.CreateDispatcher(client);
    }
}
