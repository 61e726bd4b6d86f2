using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Transport.Tests;

/// <summary>Our client, with a server that is not ours.</summary>
public sealed class ClientTests
{
    [Theory]
    [InlineData(502, "text/html", "<h1>Bad gateway</h1>", "status 502 Bad Gateway and text/html")]
    [InlineData(503, "text/plain", "upstream reset", "status 503 Service Unavailable and text/plain")]
    [InlineData(500, null, "", "status 500 Internal Server Error and an empty body")]
    [InlineData(200, null, "", "status 200 OK and an empty body")]
    [InlineData(200, "text/html", "<form>Log in</form>", "status 200 OK and text/html")]
    [InlineData(
        409,
        "application/problem+json",
        """{"title":"Somebody else's problem"}""",
        "It says: Somebody else's problem"
    )]
    [InlineData(500, "application/json", "{", "status 500")]
    public async Task A_reply_that_is_not_ours_is_an_error_with_its_status(
        int status,
        string? type,
        string body,
        string message
    )
    {
        await using Site site = await AnsweringAsync(status, type, body);
        var error = await Assert.ThrowsAsync<TransportException>(async () =>
            await site.Client.CreateDispatcher<Bank>().SendAsync(Bank.Accounts.Get, 1)
        );
        Assert.Equal((TransportFault.BadReply, status), (error.Fault, error.Status));
        Assert.Contains(message, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_route_that_the_server_lacks_is_an_unknown_action()
    {
        await using Site site = await AnsweringAsync(404, null, "");
        Assert.Contains(
            "status 404",
            (
                await Assert.ThrowsAsync<UnknownActionException>(async () =>
                    await site.Client.CreateDispatcher<Bank>().SendAsync(Bank.Accounts.Get, 1)
                )
            ).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_stream_that_stops_before_its_end_is_an_error()
    {
        await using Site site = await AnsweringAsync(
            200,
            "text/event-stream",
            ": comment\n\nevent: ping\ndata: 1\n\ndata: null\n\n"
        );
        await using IAsyncEnumerator<Account?> items = site
            .Client.CreateDispatcher<Bank>()
            .SendAsync(Bank.Accounts.Watch, "a")
            .GetAsyncEnumerator();
        Assert.True(await items.MoveNextAsync());
        Assert.Equal(
            TransportFault.Disconnected,
            (await Assert.ThrowsAsync<TransportException>(async () => await items.MoveNextAsync())).Fault
        );
    }

    [Theory]
    [InlineData("application/json")]
    [InlineData("text/event-stream")]
    public async Task A_reply_or_an_item_past_the_limit_is_refused(string type)
    {
        await using Site site = await AnsweringAsync(200, type, "data: " + new string('1', 100_000));
        Dispatcher<Bank> bank = site.Client.CreateDispatcher<Bank>(
            options: new() { Json = new() { MaxMessageSize = 1000 } }
        );
        Assert.Contains(
            "MaxMessageSize",
            (
                await Assert.ThrowsAsync<TransportException>(async () =>
                    await bank.SendAsync(Bank.Accounts.Watch, "a").CountAsync()
                )
            ).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_body_that_never_comes_times_out_and_a_server_that_is_gone_is_named()
    {
        Site site = await Site.StartAsync(
            _ => { },
            app =>
                app.Run(async context =>
                {
                    await context.Response.Body.FlushAsync();
                    await Task.Delay(Timeout.Infinite, context.RequestAborted);
                })
        );
        HttpClient impatient = site.NewClient("");
        impatient.Timeout = TimeSpan.FromMilliseconds(200);
        Assert.Equal(
            TransportFault.Timeout,
            (
                await Assert.ThrowsAsync<TransportException>(() =>
                    impatient.CreateDispatcher<Bank>().SendAsync(Bank.Accounts.Get, 1).Soon()
                )
            ).Fault
        );

        await site.DisposeAsync();
        Assert.Equal(
            TransportFault.Disconnected,
            (
                await Assert.ThrowsAsync<TransportException>(() =>
                    site.Client.CreateDispatcher<Bank>().SendAsync(Bank.Accounts.Get, 1).Soon()
                )
            ).Fault
        );
    }

    [Fact]
    public async Task The_standard_resilience_handler_retries_with_the_same_body()
    {
        int attempts = 0;
        await using Site site = await Site.StartAsync(
            services =>
                services.AddPartialDispatcher<Bank>(
                    (_, _) => default,
                    bank =>
                        bank.Handle(Bank.Accounts.Echo, (text, _, _) =>
                            ++attempts < 3 ? throw new RefusedException(RefusalReason.Busy, "Later.") : new(text)
                        )
                ),
            app => app.MapSchema<Bank>()
        );
        var services = new ServiceCollection();
        services
            .AddHttpDispatcher<Bank>(site.Address)
            .UseSocketsHttpHandler((handler, _) => handler.UseProxy = false)
            .AddStandardResilienceHandler(options => options.Retry.Delay = TimeSpan.Zero);
        await using ServiceProvider provider = services.BuildServiceProvider();
        Assert.Equal(
            ("a", 3),
            (await provider.GetRequiredService<Dispatcher<Bank>>().SendAsync(Bank.Accounts.Echo, "a"), attempts)
        );
    }

    private static Task<Site> AnsweringAsync(int status, string? type, string body) =>
        Site.StartAsync(
            _ => { },
            app =>
                app.Run(context =>
                {
                    (context.Response.StatusCode, context.Response.ContentType) = (status, type);
                    return context.Response.WriteAsync(body);
                })
        );
}
