using System.Net;
using System.Net.WebSockets;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Transport.Tests;

/// <summary>Each action, by each way in, as each caller.</summary>
public sealed class AuthorizationTests : IAsyncLifetime
{
    private const string Secret = "shared secret";

    // What an anonymous caller, a clerk and an administrator get: the handler runs (200), or the status of the refusal.
    private static readonly (string Action, int[] Outcomes)[] Table =
    [
        ("hall.plain", [401, 200, 200]),
        ("hall.open", [200, 200, 200]),
        ("hall.member", [401, 200, 200]),
        ("hall.admin", [401, 403, 200]),
        ("hall.byPolicy", [401, 403, 200]),
        ("hall.byRequirement", [401, 403, 200]),
        ("hall.local", [404, 404, 404]),
        ("safe.inherited", [401, 403, 200]),
        ("desk.all", [401, 403, 200]),
        ("drawer.pull", [401, 403, 200]),
        ("hall.byBadge", [401, 401, 401]),
        ("safe.both", [401, 403, 403]),
        ("safe.open", [200, 200, 200]),
    ];

    private static readonly string?[] Roles = [null, "clerk", "admin"];

    private readonly List<string> _ran = [];
    private Site _site = null!;

    public static TheoryData<string> WaysIn => ["route", "json-rpc", "batch", "notification", "websocket", "webhook"];

    public async ValueTask InitializeAsync() =>
        _site = await Site.StartAsync(
            services =>
            {
                services
                    .AddPartialDispatcher<Vault>(
                        (message, _) =>
                        {
                            _ran.Add(message.Key.Name);
                            return default;
                        },
                        _ => { }
                    )
                    .AddLibrary();
                services
                    .AddAuthentication("role")
                    .AddScheme<AuthenticationSchemeOptions, RoleHeader>("role", null)
                    .AddScheme<AuthenticationSchemeOptions, RoleHeader>("badge", null);
                services
                    .AddAuthorizationBuilder()
                    .AddPolicy("admins", policy => policy.RequireRole("admin"))
                    .AddPolicy("badges", policy => policy.AddAuthenticationSchemes("badge").RequireAuthenticatedUser())
                    .SetFallbackPolicy(new AuthorizationPolicyBuilder().RequireAuthenticatedUser().Build());
            },
            app =>
            {
                MapAll(app.MapGroup(""));
                MapAll(app.MapGroup("/public").AllowAnonymous());
                MapAll(app.MapGroup("/admins").RequireAuthorization("admins"));
                MapAll(app.MapGroup("/lifted").RequireAuthorization("admins").AllowAnonymous());
                MapAll(
                    app.MapGroup("/pooled")
                        .RequireAuthorization(new AuthorizeAttribute { AuthenticationSchemes = "role" })
                );
                MapAll(
                    app.MapGroup("/marked")
                        .RequireAuthorization(policy => policy.RequireAssertion(NeedsAttribute.IsMet))
                );
            }
        );

    public ValueTask DisposeAsync() => _site.DisposeAsync();

    [Theory]
    [MemberData(nameof(WaysIn))]
    public async Task Attributes_and_the_fallback_policy_hold(string way)
    {
        foreach (var (action, outcomes) in Table)
        {
            await AssertOutcomes(way, "", action, outcomes);
        }
    }

    [Theory]
    [MemberData(nameof(WaysIn))]
    public async Task Conventions_add_rules_or_lift_the_fallback_but_lift_no_attribute(string way)
    {
        await AssertOutcomes(way, "/public", "hall.plain", [200, 200, 200]);
        await AssertOutcomes(way, "/public", "hall.admin", [401, 403, 200]);
        await AssertOutcomes(way, "/admins", "hall.plain", [401, 403, 200]);
        await AssertOutcomes(way, "/lifted", "hall.plain", [200, 200, 200]);
    }

    [Theory]
    [MemberData(nameof(WaysIn))]
    public async Task A_conventions_rules_and_an_actions_make_one_policy(string way)
    {
        await AssertOutcomes(way, "/marked", "hall.marked", [401, 403, 200]);
        await AssertOutcomes(way, "/marked", "hall.member", [401, 200, 200]);
        await AssertOutcomes(way, "/pooled", "hall.byBadge", [401, 403, 403]);
        await AssertOutcomes(way, "/pooled", "hall.byBadgePolicy", [401, 403, 403]);
        await AssertOutcomes(way, "/pooled", "hall.byPolicy", [401, 403, 200]);
        await AssertOutcomes(way, "/lifted", "hall.member", [401, 403, 200]);
    }

    [Theory]
    [MemberData(nameof(WaysIn))]
    public Task A_schema_that_is_not_mapped_cannot_be_reached(string way) =>
        AssertOutcomes(way, "", "books.dust", [404, 404, 404]);

    [Theory]
    [InlineData("/routes/hall/open", "text/plain", "{}", null, 415)]
    [InlineData("/routes/hall/open", "application/x-www-form-urlencoded", "", null, 415)]
    [InlineData("/routes/hall/open", null, "{}", null, 415)]
    [InlineData("/routes/hall/open", null, "", "https://other.example", 415)]
    [InlineData("/routes/hall/open", null, "", "null", 415)]
    [InlineData("/routes/hall/open", null, "", null, 204)]
    [InlineData("/rpc", "text/plain", """{"jsonrpc":"2.0","method":"hall.open"}""", null, 415)]
    public async Task Nothing_that_another_sites_page_can_post_is_taken(
        string path,
        string? type,
        string body,
        string? origin,
        int status
    )
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, path)
        {
            Content = new StringContent(body) { Headers = { ContentType = type is null ? null : new(type) } },
        };
        request.Headers.Add("Origin", origin is null ? [] : [origin]);
        Assert.Equal(
            (status, status == 204 ? 1 : 0),
            ((int)(await _site.Client.SendAsync(request)).StatusCode, _ran.Count)
        );
    }

    [Fact]
    public async Task A_WebSocket_opens_only_for_its_own_and_listed_origins()
    {
        (await _site.ConnectAsync("/rpc", ("Origin", _site.Address.GetLeftPart(UriPartial.Authority)))).Dispose();
        (await _site.ConnectAsync("/rpc", ("Origin", "https://app.example"))).Dispose();
        Assert.Contains(
            "403",
            (
                await Assert.ThrowsAsync<WebSocketException>(() =>
                    _site.ConnectAsync("/rpc", ("Origin", "https://app.example.evil.example"))
                )
            ).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("", "hall.admin", "X-Role", "admin;2001-01-01", 401)]
    [InlineData("", "hall.byBadge", "X-Badge", "admin;2001-01-01", 401)]
    [InlineData("", "hall.byBadge", "X-Badge", "admin", 200)]
    [InlineData("/admins", "hall.plain", "X-Role", "admin;2001-01-01", 401)]
    public async Task A_WebSocket_does_not_outlive_its_credentials(
        string prefix,
        string action,
        string header,
        string role,
        int outcome
    ) => Assert.Equal(outcome, await OverWebSocketAsync(prefix, action, role, header));

    [Fact]
    public async Task A_caller_with_the_mappings_scheme_and_the_actions_gets_in()
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "/pooled/routes/hall/byBadge")
        {
            Headers = { { "X-Role", "clerk" }, { "X-Badge", "porter" } },
        };
        using HttpResponseMessage response = await _site.Client.SendAsync(request);
        Assert.Equal(HttpStatusCode.NoContent, response.StatusCode);
    }

    [Fact]
    public async Task An_attribute_on_the_schema_guards_all_its_actions()
    {
        await using Site site = await Site.StartAsync(
            services =>
                services
                    .AddCellar()
                    .AddAuthorization()
                    .AddAuthentication("role")
                    .AddScheme<AuthenticationSchemeOptions, RoleHeader>("role", null),
            app => app.MapSchema<Cellar>()
        );
        Assert.Equal(HttpStatusCode.Unauthorized, (await site.Client.PostAsync("/pour", Site.Json(""))).StatusCode);
    }

    private static void MapAll(RouteGroupBuilder group)
    {
        group.MapSchema<Vault>("/routes");
        group.MapJsonRpc<Vault>("/rpc");
        group.MapJsonRpcWebSocket<Vault>("/rpc", allowedOrigins: ["https://app.example"]);
        group.MapWebhook<Vault>("/hook", new() { Format = MessageFormat.Default, Secret = Secret });
    }

    private async Task AssertOutcomes(string way, string prefix, string action, int[] outcomes)
    {
        foreach (var (role, expected) in Roles.Zip(outcomes))
        {
            _ran.Clear();
            int? outcome = await CallAsync(way, prefix, action, role);

            // The fallback policy also covers addresses that have no endpoint.
            int wanted = (way, expected, role) is ("route", 404, null) ? 401 : expected;
            Assert.Equal(
                $"{action} as {role}: {wanted}, ran {(wanted == 200 ? 1 : 0)}",
                $"{action} as {role}: {outcome ?? wanted}, ran {_ran.Count(name => name == action) - (way == "batch" && action == "hall.open" ? 1 : 0)}"
            );
        }
    }

    /// <summary>The outcome as a status, or null where the caller is told nothing.</summary>
    private async Task<int?> CallAsync(string way, string prefix, string action, string? role)
    {
        if (way == "websocket")
        {
            return await OverWebSocketAsync(prefix, action, role);
        }

        var (path, body) = way switch
        {
            "route" => ("/routes/" + action.Replace('.', '/'), ""),
            "json-rpc" => ("/rpc", RawPeer.Request(1, action)),
            "batch" => ("/rpc", $"[{RawPeer.Request(0, "hall.open")},{RawPeer.Request(1, action)}]"),
            "notification" => ("/rpc", RawPeer.Notification(action, "[]")),
            _ => ("/hook", $$"""{"name":"{{action}}"}"""),
        };
        using var request = new HttpRequestMessage(HttpMethod.Post, prefix + path) { Content = Site.Json(body) };
        request.Headers.Add("X-Role", role is null ? [] : [role]);
        request.Headers.Add(
            "X-Hub-Signature-256",
            "sha256="
                + Convert.ToHexString(HMACSHA256.HashData(Encoding.UTF8.GetBytes(Secret), Encoding.UTF8.GetBytes(body)))
        );
        using HttpResponseMessage response = await _site.Client.SendAsync(request);
        return response.StatusCode switch
        {
            HttpStatusCode.OK => JsonNode.Parse(await response.Content.ReadAsStringAsync()) is var reply
                ? OutcomeOf(reply is JsonArray batch ? batch[1]! : reply!)
                : 0,
            HttpStatusCode.NoContent => way == "notification" ? null : 200,
            HttpStatusCode.Accepted => 404,
            var status => (int)status,
        };
    }

    private async Task<int> OverWebSocketAsync(string prefix, string action, string? role, string header = "X-Role")
    {
        try
        {
            using ClientWebSocket socket = await _site.ConnectAsync(prefix + "/rpc", (header, role));
            await socket.SendAsync(
                Encoding.UTF8.GetBytes(RawPeer.Request(1, action)),
                WebSocketMessageType.Text,
                endOfMessage: true,
                CancellationToken.None
            );
            var reply = new byte[1000];
            return OutcomeOf(
                JsonNode.Parse(
                    reply.AsSpan(0, (await socket.ReceiveAsync(reply, CancellationToken.None).Soon()).Count)
                )!
            );
        }
        catch (WebSocketException refused) when (refused.WebSocketErrorCode == WebSocketError.NotAWebSocket)
        {
            return refused.Message.Contains("401", StringComparison.Ordinal) ? 401 : 403;
        }
    }

    private static int OutcomeOf(JsonNode reply) =>
        ((int?)reply["error"]?["code"], (string?)reply["error"]?["data"]?["reason"]) switch
        {
            (null, _) => 200,
            (-32601, _) => 404,
            (_, "unauthenticated") => 401,
            (_, "forbidden") => 403,
            var (code, _) => code.Value,
        };
}
