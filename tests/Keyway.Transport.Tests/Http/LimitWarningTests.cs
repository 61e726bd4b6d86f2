using System.Net.WebSockets;
using System.Text;
using Keyway.AspNetCore;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Keyway.Transport.Tests;

/// <summary>
/// An action's rate limit, size limit and timeout hold on its route. On other mappings a warning names them, and its
/// remedy both works and silences the warning.
/// </summary>
public sealed class LimitWarningTests : IDisposable
{
    private const string CancelledStatus = "^504 ";
    private const string CancelledCode = "-32800";
    private const string KeepOff = "move the action to a schema that is not mapped there.";
    private static readonly string LongText = '"' + new string('a', 300) + '"';
    private static readonly TimeSpan ActionTimeout = TimeSpan.FromMilliseconds(50);
    private static readonly JsonSettings SmallMessages = new() { MaxMessageSize = 200 };
    private static readonly WebhookOptions Unsigned = new() { Format = MessageFormat.Default, AllowUnsigned = true };

    private readonly LogBook _log = new();

    private string[] Warnings =>
        _log.Text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    public void Dispose() => _log.Dispose();

    [Fact]
    public async Task Each_limit_holds_on_the_route_with_no_warning()
    {
        await using Site site = await StartAsync(app => app.MapSchema<Turnstile>());
        Assert.Empty(Warnings);
        Assert.Equal("200 \"ran\"", await PostAsync(site, "/rare", ""));
        Assert.Equal("429 ", await PostAsync(site, "/rare", ""));
        Assert.Equal("200 \"ran\"", await PostAsync(site, "/small", "\"a\""));
        Assert.StartsWith("413 ", await PostAsync(site, "/small", LongText), StringComparison.Ordinal);
        Assert.Matches(CancelledStatus, await PostAsync(site, "/brief", ""));
    }

    [Fact]
    public async Task A_warning_names_the_attribute_the_action_the_mapping_and_the_remedy()
    {
        await using Site site = await StartAsync(app => app.MapGroup("/api").MapJsonRpc<Turnstile>("/rpc"));
        const string Lost = "does not hold over MapJsonRpc(\"/api/rpc\").";
        string[] expected =
        [
            $"Warning: [EnableRateLimiting(\"once\")] on rare {Lost} "
                + $"Call RequireRateLimiting(\"once\") on the mapping and set its MaxBatchLength to 1, or {KeepOff}",
            $"Warning: [RequestSizeLimit(200)] on small {Lost} "
                + $"Set Json.MaxMessageSize to 200 or less in the mapping's options, or {KeepOff}",
            $"Warning: [RequestTimeout(50)] on brief {Lost} "
                + $"Call WithRequestTimeout(TimeSpan.FromMilliseconds(50)) on the mapping, or {KeepOff}",
        ];
        Assert.Equal(expected, Warnings.Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task Equal_warnings_are_folded_and_count_only_the_actions_that_lose_the_limit()
    {
        await using Site site = await StartAsync(app => app.MapWebhook<Tollgate>("/", Unsigned));
        AssertWarnsOf(
            "[EnableRateLimiting(\"once\")] on lane.first and 2 more does not hold over MapWebhook",
            "[Tiny(8)] on lane.first and 1 more ",
            "[RequestTimeout(\"short\")] on lane.first and 1 more "
        );
    }

    [Fact]
    public async Task The_remedies_work_over_JSON_RPC()
    {
        var options = new JsonRpcOptions { MaxBatchLength = 1, Json = SmallMessages };
        await using Site site = await StartAsync(app =>
        {
            app.MapJsonRpc<Turnstile>("/", options).RequireRateLimiting("once").WithRequestTimeout(ActionTimeout);
        });
        Assert.Empty(Warnings);

        string call = RawPeer.Request(1, "brief");
        Assert.Contains(CancelledCode, await PostAsync(site, "/", call), StringComparison.Ordinal);
        Assert.Equal("429 ", await PostAsync(site, "/", call));
    }

    [Fact]
    public async Task The_remedies_work_on_a_webhook_and_may_come_from_its_group()
    {
        await using Site site = await StartAsync(app =>
        {
            RouteGroupBuilder group = app.MapGroup("/");
            group.MapWebhook<Turnstile>("/", Unsigned).WithMetadata(new RequestSizeLimitAttribute(200));
            group.RequireRateLimiting("once").WithRequestTimeout("short");
        });
        Assert.Empty(Warnings);
        Assert.Matches(CancelledStatus, await PostAsync(site, "/", """{"name":"brief"}"""));
        Assert.Equal("429 ", await PostAsync(site, "/", """{"name":"rare"}"""));
    }

    [Fact]
    public async Task A_batch_escapes_a_rate_limit_but_not_a_timeout()
    {
        await using Site site = await StartAsync(app => WithAllLimits(app.MapJsonRpc<Turnstile>("/")));
        AssertWarnsOf("[EnableRateLimiting");

        string batch = $"[{RawPeer.Request(1, "brief")},{RawPeer.Request(2, "brief")}]";
        string reply = await PostAsync(site, "/", batch);
        Assert.Matches($"{CancelledCode}.*{CancelledCode}", reply);
    }

    [Fact]
    public async Task No_convention_reaches_the_calls_of_a_WebSocket()
    {
        await using Site site = await StartAsync(app => WithAllLimits(app.MapJsonRpcWebSocket<Turnstile>("/")));
        AssertWarnsOf("does not count the calls", "Set Json.MaxMessageSize to 200", "does not end the calls");
    }

    [Fact]
    public async Task A_small_message_size_does_bound_the_calls_of_a_WebSocket()
    {
        await using Site site = await StartAsync(app =>
            app.MapJsonRpcWebSocket<Turnstile>("/", new() { Json = SmallMessages })
        );
        AssertWarnsOf("[EnableRateLimiting", "[RequestTimeout");

        using ClientWebSocket socket = await site.ConnectAsync("/");
        byte[] call = Encoding.UTF8.GetBytes($$"""{"jsonrpc":"2.0","id":1,"method":"small","params":[{{LongText}}]}""");
        await socket.SendAsync(call, WebSocketMessageType.Text, endOfMessage: true, CancellationToken.None).Soon();
        var reply = new byte[1024];
        await socket.ReceiveAsync(reply, CancellationToken.None).Soon();
        Assert.DoesNotContain("\"ran\"", Encoding.UTF8.GetString(reply), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_looser_or_different_limit_on_the_mapping_is_no_remedy()
    {
        await using Site site = await StartAsync(app =>
            app.MapWebhook<Turnstile>("/", Unsigned)
                .RequireRateLimiting("other")
                .WithMetadata(new RequestSizeLimitAttribute(201))
                .WithRequestTimeout(Timeout.InfiniteTimeSpan)
        );
        AssertWarnsOf("[EnableRateLimiting", "[RequestSizeLimit", "[RequestTimeout");
    }

    [Fact]
    public async Task A_limit_that_the_mapping_disables_is_no_remedy()
    {
        await using Site site = await StartAsync(app =>
            WithAllLimits(app.MapWebhook<Turnstile>("/", Unsigned))
                .DisableRateLimiting()
                .DisableRequestTimeout()
                .WithMetadata(new DisableRequestSizeLimitAttribute())
        );
        AssertWarnsOf("[EnableRateLimiting", "[RequestSizeLimit", "[RequestTimeout");
    }

    private void AssertWarnsOf(params string[] parts)
    {
        Assert.All(parts, part => Assert.Contains(part, _log.Text, StringComparison.Ordinal));
        Assert.Equal(parts.Length, Warnings.Length);
    }

    private static IEndpointConventionBuilder WithAllLimits(IEndpointConventionBuilder mapping) =>
        mapping
            .RequireRateLimiting("once")
            .WithMetadata(new RequestSizeLimitAttribute(200))
            .WithRequestTimeout(ActionTimeout);

    private static async Task<string> PostAsync(Site site, string path, string json)
    {
        using HttpResponseMessage response = await site.Client.PostAsync(path, Site.Json(json));
        string body = await response.Content.ReadAsStringAsync();
        return $"{(int)response.StatusCode} {body}";
    }

    private Task<Site> StartAsync(Action<WebApplication> map) => Site.StartAsync(AddServices, app =>
        {
            app.UseRateLimiter().UseRequestTimeouts();
            map(app);
        });

    private void AddServices(IServiceCollection services)
    {
        services.AddSingleton<ILoggerProvider>(_log).AddTurnstile().AddTollgate();
        services.AddRequestTimeouts(timeouts => timeouts.AddPolicy("short", ActionTimeout));
        services.AddRateLimiter(limits =>
        {
            limits.RejectionStatusCode = 429;
            limits.AddFixedWindowLimiter("once", window =>
            {
                window.PermitLimit = 1;
                window.Window = TimeSpan.FromDays(1);
            });
        });
    }
}
