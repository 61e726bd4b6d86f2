using System.Net;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Keyway.Transport.Tests;

/// <summary>What a client that is not ours sees of the server.</summary>
public sealed class WireTests
{
    private readonly Witness _witness = new();

    [Theory]
    [InlineData("POST", "/accounts", """{"owner":"Ab","deposit":1}""", 201, """{"id":7,"owner":"Ab","balance":1}""")]
    [InlineData("POST", "/accounts/withdraw", "1", 204, "")]
    [InlineData(
        "POST",
        "/accounts/withdraw",
        "6",
        422,
        """{"title":"Unprocessable Entity","status":422,"detail":"Not enough.","kind":"failure","code":"overdrawn","details":{"missing":1}}"""
    )]
    [InlineData(
        "GET",
        "/accounts/1",
        null,
        404,
        """{"title":"Not Found","status":404,"detail":"There is no account 1.","kind":"failure","code":"not_found"}"""
    )]
    [InlineData(
        "GET",
        "/accounts/changes?ending=well",
        null,
        200,
        "data: {\"id\":1,\"owner\":\"line\\nbreak\",\"balance\":1}\n\ndata: null\n\nevent: end\ndata: null\n\n"
    )]
    [InlineData(
        "POST",
        "/rpc",
        """{"jsonrpc":"2.0","id":"a","method":"accounts.sum","params":[1,2]}""",
        200,
        """{"jsonrpc":"2.0","id":"a","result":3}"""
    )]
    [InlineData("POST", "/rpc", """[{"jsonrpc":"2.0","method":"accounts.sum","params":[]}]""", 204, "")]
    [InlineData(
        "POST",
        "/rpc",
        "{",
        200,
        """{"jsonrpc":"2.0","id":null,"error":{"code":-32700,"message":"Parse error"}}"""
    )]
    public async Task A_request_gets_this_reply(string verb, string path, string? body, int status, string reply)
    {
        await using Site site = await StartAsync(app =>
        {
            app.MapSchema<Bank>();
            app.MapJsonRpc<Bank>("/rpc");
        });
        using HttpResponseMessage response = await site.Client.SendAsync(
            new(new(verb), path) { Content = body is null ? null : Site.Json(body) }
        );
        Assert.Equal((status, reply), ((int)response.StatusCode, await response.Content.ReadAsStringAsync()));
    }

    [Fact]
    public async Task Rate_limits_CORS_and_request_size_work_as_on_any_endpoint()
    {
        await using Site site = await StartAsync(
            app =>
            {
                app.UseCors().UseRateLimiter();
                app.MapSchema<Bank>("/once").RequireRateLimiting("once");
                app.MapSchema<Bank>("/small")
                    .WithMetadata(new RequestSizeLimitAttribute(10))
                    .RequireCors(cors => cors.WithOrigins("https://app.example").AllowAnyHeader());
                app.MapSchema<Bank>("/own", new() { Json = new() { MaxMessageSize = 10 } });
            },
            services =>
                services
                    .AddCors()
                    .AddRateLimiter(limits =>
                    {
                        limits.RejectionStatusCode = 429;
                        limits.AddFixedWindowLimiter("once", window =>
                            (window.PermitLimit, window.Window) = (1, TimeSpan.FromDays(1))
                        );
                    })
        );
        Assert.Equal("a", await Echo("once", "a"));
        Assert.Equal(RefusalReason.Busy, (await Assert.ThrowsAsync<RefusedException>(() => Echo("once", "a"))).Reason);
        Assert.Equal(
            RefusalReason.TooLarge,
            (await Assert.ThrowsAsync<RefusedException>(() => Echo("small", "more than ten"))).Reason
        );
        Assert.Contains(
            "MaxMessageSize",
            (await Assert.ThrowsAsync<RefusedException>(() => Echo("own", "more than ten"))).Message,
            StringComparison.Ordinal
        );

        using var preflight = new HttpRequestMessage(HttpMethod.Options, "/small/accounts/echo")
        {
            Headers = { { "Origin", "https://app.example" }, { "Access-Control-Request-Method", "POST" } },
        };
        Assert.Equal(
            ["https://app.example"],
            (await site.Client.SendAsync(preflight)).Headers.GetValues("Access-Control-Allow-Origin")
        );

        Task<string?> Echo(string prefix, string text) =>
            site.NewClient(prefix).CreateDispatcher<Bank>().SendAsync(Bank.Accounts.Echo, text).AsTask();
    }

    [Theory]
    [InlineData("right", HttpStatusCode.OK)]
    [InlineData("wrong", HttpStatusCode.Unauthorized)]
    [InlineData("cut", HttpStatusCode.Unauthorized)]
    [InlineData("absent", HttpStatusCode.Unauthorized)]
    public async Task A_webhook_takes_any_format_and_signature_scheme(string signature, HttpStatusCode status)
    {
        await using Site site = await StartAsync(app =>
            app.MapWebhook<Bank>(
                "/",
                new()
                {
                    Format = MessageFormat.Stripe,
                    Secret = "right",
                    SignatureHeader = "X-Mac",
                    SignaturePrefix = "",
                    SignatureHash = HashAlgorithmName.SHA512,
                }
            )
        );
        byte[] body = """{"data":{"object":[1,2]},"type":"accounts.sum"}"""u8.ToArray();
        string mac = Convert.ToBase64String(HMACSHA512.HashData(signature == "wrong" ? "wrong"u8 : "right"u8, body));
        using var request = new HttpRequestMessage(HttpMethod.Post, "/")
        {
            Content = new ByteArrayContent(body) { Headers = { ContentType = new("application/json") } },
        };
        request.Headers.Add("X-Mac", signature == "absent" ? [] : [signature == "cut" ? mac[..4] : mac]);
        using HttpResponseMessage response = await site.Client.SendAsync(request);
        Assert.Equal(
            (status, status == HttpStatusCode.OK),
            (response.StatusCode, await response.Content.ReadAsStringAsync() == "3")
        );
    }

    [Theory]
    [InlineData("accounts.sums", "[]", "The nearest is \"accounts.sum\"")]
    [InlineData("accounts.audit", "", "accounts.audit is a stream or is kept in process")]
    [InlineData(null, "[]", "The header X-Name, which holds the name, is missing")]
    [InlineData("accounts.sum", "true", "accounts.sum takes int[]")]
    public async Task A_delivery_that_no_handler_gets_is_logged(string? name, string body, string entry)
    {
        using var log = new LogBook { Least = LogLevel.Information };
        await using Site site = await StartAsync(
            app =>
                app.MapWebhook<Bank>(
                    "/",
                    new()
                    {
                        Format = MessageFormat.NameFromOutside(),
                        NameHeader = "X-Name",
                        AllowUnsigned = true,
                    }
                ),
            services => services.AddSingleton<ILoggerProvider>(log)
        );
        using var request = new HttpRequestMessage(HttpMethod.Post, "/")
        {
            Content = Site.Json(body),
            Headers = { { "X-Name", name is null ? [] : [name] } },
        };
        (await site.Client.SendAsync(request)).Dispose();
        Assert.Contains(entry, log.Text, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_mapping_that_cannot_work_fails_at_start_up()
    {
        await Assert.ThrowsAsync<ArgumentException>(() =>
            StartAsync(app => app.MapWebhook<Bank>("/", new() { Format = MessageFormat.Default, Secret = null }))
        );
        Assert.Contains(
            "AddLibrary",
            (
                await Assert.ThrowsAsync<InvalidOperationException>(() => StartAsync(app => app.MapSchema<Library>()))
            ).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "both have the route",
            (
                await Assert.ThrowsAsync<InvalidOperationException>(() =>
                    StartAsync(app => app.MapSchema<Twins>(), services => services.AddTwins())
                )
            ).Message,
            StringComparison.Ordinal
        );
    }

    private Task<Site> StartAsync(Action<WebApplication> map, Action<IServiceCollection>? more = null) =>
        Site.StartAsync(
            services => (more ?? (_ => { }))(services.AddSingleton(_witness).AddScoped<Ledger>().AddBank()),
            map
        );
}

[Schema]
public sealed partial class Twins;

[Path<Twins>]
public static class TwinRoutes
{
    [Http("GET", "/items/{id}")]
    public static int ById(int id) => id;

#pragma warning disable KW0403
    [Http("GET", "/Items/{name}")]
#pragma warning restore KW0403
    public static string ByName(string name) => name;
}
