using System.Net.WebSockets;
using System.Runtime.CompilerServices;
using System.Security.Claims;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Transport.Tests;

/// <summary>Calls that share a request each see the user and the endpoint that they would on their own route.</summary>
public sealed class SharedRequestTests : IAsyncLifetime
{
    private readonly TaskCompletionSource _gate = new();
    private readonly Witness _witness = new();
    private Site _site = null!;

    public async ValueTask InitializeAsync() => _site = await Site.StartAsync(
        services =>
        {
            services.AddSingleton(_gate).AddSingleton(_witness).AddHttpContextAccessor().AddLobby();
            services.AddDataProtection().UseEphemeralDataProtectionProvider();
            services.AddAuthentication("role").AddScheme<AuthenticationSchemeOptions, RoleHeader>("role", null).AddScheme<AuthenticationSchemeOptions, RoleHeader>("badge", null).AddCookie();
            services.AddAuthorizationBuilder().AddPolicy("marked", policy => policy.RequireAssertion(context =>
                ((HttpContext)context.Resource!).GetEndpoint()!.Metadata.GetOrderedMetadata<NeedsAttribute>().All(needs => context.User.IsInRole(needs.Role))));
        },
        app =>
        {
            app.MapJsonRpc<Lobby>("/rpc");
            app.MapJsonRpcWebSocket<Lobby>("/rpc");
            app.MapGet("/enter", context => context.SignInAsync("Cookies", new(new ClaimsIdentity([new(ClaimTypes.Role, "guest")], "Cookies"))));
        });

    public ValueTask DisposeAsync() => _site.DisposeAsync();

    [Theory]
    [InlineData("porter")]
    [InlineData(null)]
    public async Task Another_scheme_changes_the_user_of_its_own_call_only(string? badge)
    {
        await using JsonRpcConnection connection = await ConnectAsync(("X-Role", "clerk"), ("X-Badge", badge));
        Dispatcher<Lobby> lobby = connection.CreateDispatcher<Lobby>();
        Task<string?> slow = lobby.SendAsync(Lobby.Slow).AsTask();
        await _witness.NextAsync();
        Task<string?> byBadge = lobby.SendAsync(Lobby.ByBadge).Soon();
        Exception? refusal = await Record.ExceptionAsync(() => byBadge);
        _gate.SetResult();
        Assert.Equal((badge, "clerk", "clerk"), (refusal is RefusedException ? null : await byBadge, await slow.Soon(), await lobby.SendAsync(Lobby.Who).Soon()));
    }

    [Fact]
    public async Task A_stream_keeps_its_user_to_its_end()
    {
        await using JsonRpcConnection connection = await ConnectAsync(("X-Role", "clerk"), ("X-Badge", "porter"));
        Assert.Equal(["porter", "porter"], await connection.CreateDispatcher<Lobby>().SendAsync(Lobby.Watch).Take(2).ToListAsync().Soon());
        Assert.Equal("left by porter", await _witness.NextAsync());
    }

    [Theory]
    [InlineData("clerk", "porter clerk forbidden")]
    [InlineData("admin", "porter admin admin")]
    public async Task In_a_batch_each_call_has_its_user_and_a_policy_sees_its_attributes(string role, string outcomes)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "/rpc")
        {
            Content = Site.Json($"[{RawPeer.Request(1, "byBadge")},{RawPeer.Request(2, "who")},{RawPeer.Request(3, "marked")}]"),
            Headers = { { "X-Role", role }, { "X-Badge", "porter" } },
        };
        using HttpResponseMessage response = await _site.Client.SendAsync(request);
        JsonArray replies = JsonNode.Parse(await response.Content.ReadAsStringAsync())!.AsArray();
        Assert.Equal(outcomes, string.Join(' ', replies.Select(reply => reply!["result"] ?? reply["error"]!["data"]!["reason"])));
    }

    [Fact]
    public async Task Cookies_hold_on_a_WebSocket_where_they_are_not_the_default_scheme()
    {
        using HttpResponseMessage entered = await _site.Client.GetAsync("/enter");
        await using JsonRpcConnection connection = await ConnectAsync(("Cookie", entered.Headers.GetValues("Set-Cookie").Single().Split(';')[0]));
        Assert.Equal("guest", await connection.CreateDispatcher<Lobby>().SendAsync(Lobby.ByCookie).Soon());
    }

    private async Task<JsonRpcConnection> ConnectAsync(params (string Name, string? Value)[] headers)
    {
        ClientWebSocket socket = await _site.ConnectAsync("/rpc", headers);
        var connection = new JsonRpcConnection(socket);
        connection.Start();
        return connection;
    }
}

[Schema]
public sealed partial class Lobby;

[AttributeUsage(AttributeTargets.Method)]
public sealed class NeedsAttribute(string role) : Attribute
{
    public string Role => role;
}

[Path<Lobby>]
public sealed class Reception(IHttpContextAccessor http, Witness witness, TaskCompletionSource gate)
{
    public string? Who() => http.HttpContext!.User.FindFirstValue(ClaimTypes.Role);

    [Authorize]
    public async Task<string?> Slow()
    {
        witness.Saw("waiting");
        await gate.Task;
        return Who();
    }

    [Authorize(AuthenticationSchemes = "badge")]
    public string? ByBadge() => Who();

    [Authorize(AuthenticationSchemes = "Cookies")]
    public string? ByCookie() => Who();

    [Authorize("marked")]
    [Needs("admin")]
    public string? Marked() => Who();

    [Authorize(AuthenticationSchemes = "badge")]
    public async IAsyncEnumerable<string?> Watch([EnumeratorCancellation] CancellationToken cancellation)
    {
        try
        {
            while (true)
            {
                await Task.Delay(1, cancellation);
                yield return Who();
            }
        }
        finally
        {
            witness.Saw($"left by {Who()}");
        }
    }
}
