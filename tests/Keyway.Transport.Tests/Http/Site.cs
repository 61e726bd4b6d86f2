using System.Net.WebSockets;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Keyway.Transport.Tests;

/// <summary>A real Kestrel on a free port of loopback.</summary>
public sealed class Site(WebApplication app) : IAsyncDisposable
{
    public Uri Address { get; } = new(app.Urls.Single());

    public HttpClient Client => field ??= NewClient("");

    public static async Task<Site> StartAsync(Action<IServiceCollection> services, Action<WebApplication> map)
    {
        WebApplicationBuilder builder = WebApplication.CreateSlimBuilder(
            new WebApplicationOptions
            {
                EnvironmentName = "Development",
                Args = ["--hostBuilder:reloadConfigOnChange=false"],
            }
        );
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        builder.Logging.ClearProviders();
        services(builder.Services);
        WebApplication app = builder.Build();
        map(app);
        await app.StartAsync();
        return new Site(app);
    }

    public static StringContent Json(string json) => new(json, Encoding.UTF8, "application/json");

    public HttpClient NewClient(string prefix) =>
        new(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new Uri(Address, prefix),
            Timeout = Patience.Limit,
        };

    public async Task<ClientWebSocket> ConnectAsync(string path, params (string Name, string? Value)[] headers)
    {
        var socket = new ClientWebSocket { Options = { Proxy = null } };
        Array.ForEach(headers, header => socket.Options.SetRequestHeader(header.Name, header.Value));
        await socket
            .ConnectAsync(new UriBuilder(new Uri(Address, path)) { Scheme = "ws" }.Uri, CancellationToken.None)
            .Soon();
        return socket;
    }

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync().Soon();
        await app.DisposeAsync();
    }
}
