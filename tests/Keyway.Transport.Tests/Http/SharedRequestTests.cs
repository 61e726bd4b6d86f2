using System.Net.WebSockets;
using System.Security.Claims;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Transport.Tests;

/// <summary>Calls that share a request each see the user and the endpoint that they would on their own route.</summary>
public sealed class SharedRequestTests : IAsyncLifetime
{
    private readonly TaskCompletionSource _gate = new();
    private readonly Witness _witness = new();
    private AuthorizationPolicy? _fallback;
    private Site _site = null!;

    public async ValueTask InitializeAsync() =>
        _site = await Site.StartAsync(
            services =>
            {
                services.AddSingleton(_gate).AddSingleton(_witness).AddHttpContextAccessor().AddLobby();
                services.AddDataProtection().UseEphemeralDataProtectionProvider();
                services
                    .AddAuthentication("role")
                    .AddScheme<AuthenticationSchemeOptions, RoleHeader>("role", null)
                    .AddScheme<AuthenticationSchemeOptions, RoleHeader>("badge", null)
                    .AddCookie(cookies => cookies.Events.OnValidatePrincipal = RevokeIfAskedAsync)
                    .AddCookie("unused", cookies => cookies.Cookie.Expiration = TimeSpan.Zero);
                services.AddScoped<IAuthorizationHandler, RememberingHandler>();
                services
                    .AddAuthorizationBuilder()
                    .SetFallbackPolicy(_fallback)
                    .AddPolicy("remembered", policy => policy.AddRequirements(new RememberedAdmin()))
                    .AddPolicy("marked", policy => policy.RequireAssertion(NeedsAttribute.IsMet));
            },
            app =>
            {
                app.MapJsonRpc<Lobby>("/rpc");
                app.MapJsonRpcWebSocket<Lobby>("/rpc");
                app.MapGet("/enter", context =>
                    context.SignInAsync("Cookies", new(new ClaimsIdentity([new(ClaimTypes.Role, "guest")], "Cookies")))
                );
            }
        );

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
        Assert.Equal(
            (badge, "clerk", "clerk"),
            (
                refusal is RefusedException ? null : await byBadge,
                await slow.Soon(),
                await lobby.SendAsync(Lobby.Who).Soon()
            )
        );
    }

    [Fact]
    public async Task A_stream_keeps_its_user_to_its_end()
    {
        await using JsonRpcConnection connection = await ConnectAsync(("X-Role", "clerk"), ("X-Badge", "porter"));
        Assert.Equal(
            ["porter", "porter"],
            await connection.CreateDispatcher<Lobby>().SendAsync(Lobby.Watch).Take(2).ToListAsync().Soon()
        );
        Assert.Equal("left by porter", await _witness.NextAsync());
    }

    [Theory]
    [InlineData("clerk", "porter clerk forbidden")]
    [InlineData("admin", "porter admin admin")]
    public async Task In_a_batch_each_call_has_its_user_and_a_policy_sees_its_attributes(
        string role,
        string outcomes
    ) => Assert.Equal(outcomes, await BatchAsync(role, "porter", "byBadge", "who", "marked"));

    [Fact]
    public async Task A_scoped_policy_handler_does_not_carry_one_calls_user_to_the_next() =>
        Assert.Equal("admin forbidden", await BatchAsync("clerk", "admin", "rememberedByBadge", "remembered"));

    [Fact]
    public async Task An_open_action_and_the_result_feature_have_the_user_of_the_actions_scheme() =>
        Assert.Equal("porter", await BatchAsync("clerk", "porter", "greet"));

    [Theory]
    [InlineData("clerk", "admin", "admin forbidden")]
    [InlineData("admin", null, "unauthenticated admin")]
    public async Task The_fallback_policys_scheme_answers_only_for_actions_with_no_rules(
        string role,
        string? badge,
        string outcomes
    )
    {
        await _site.DisposeAsync();
        _fallback = new AuthorizationPolicyBuilder("badge").RequireAuthenticatedUser().Build();
        await InitializeAsync();
        Assert.Equal(outcomes, await BatchAsync(role, badge, "who", "marked"));
    }

    [Fact]
    public async Task Cookies_hold_on_a_WebSocket_where_they_are_not_the_default_scheme()
    {
        using HttpResponseMessage entered = await _site.Client.GetAsync("/enter");
        (string, string?) cookie = ("Cookie", entered.Headers.GetValues("Set-Cookie").Single().Split(';')[0]);
        await using JsonRpcConnection valid = await ConnectAsync(cookie),
            revoked = await ConnectAsync(cookie, ("X-Revoked", "yes"));
        Assert.Equal("guest", await valid.CreateDispatcher<Lobby>().SendAsync(Lobby.ByCookie).Soon());
        Assert.Equal(
            RefusalReason.Unauthenticated,
            (
                await Assert.ThrowsAsync<RefusedException>(() =>
                    revoked.CreateDispatcher<Lobby>().SendAsync(Lobby.ByCookie).Soon()
                )
            ).Reason
        );
    }

    private static async Task RevokeIfAskedAsync(CookieValidatePrincipalContext context)
    {
        if (context.Request.Headers["X-Revoked"] == "yes")
        {
            context.RejectPrincipal();
            await context.HttpContext.SignOutAsync("Cookies");
        }
    }

    /// <summary>The result of each action, or the reason for its refusal.</summary>
    private async Task<string> BatchAsync(string role, string? badge, params string[] actions)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "/rpc")
        {
            Content = Site.Json($"[{string.Join(',', actions.Select((action, id) => RawPeer.Request(id, action)))}]"),
            Headers = { { "X-Role", role }, { "X-Badge", badge is null ? [] : [badge] } },
        };
        using HttpResponseMessage response = await _site.Client.SendAsync(request);
        JsonArray replies = JsonNode.Parse(await response.Content.ReadAsStringAsync())!.AsArray();
        return string.Join(' ', replies.Select(reply => reply!["result"] ?? reply["error"]!["data"]!["reason"]));
    }

    private async Task<JsonRpcConnection> ConnectAsync(params (string Name, string? Value)[] headers)
    {
        ClientWebSocket socket = await _site.ConnectAsync("/rpc", headers);
        var connection = new JsonRpcConnection(socket);
        connection.Start();
        return connection;
    }
}
