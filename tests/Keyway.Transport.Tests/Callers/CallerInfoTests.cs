using System.Security.Claims;
using Keyway.Transports;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Transport.Tests;

/// <summary>What a caller is in the cases that only one transport, or none, can show.</summary>
public sealed class CallerInfoTests
{
    private static readonly ClaimsPrincipal Ada = new(new ClaimsIdentity([new Claim(ClaimTypes.Name, "ada")], "test"));

    private static readonly Dispatcher<Kiosk> Unhandled = Dispatcher.CreatePartial<Kiosk>((_, _) => default);

    [Theory]
    [InlineData("X-Key", "a\r\nX-Admin: yes")]
    [InlineData("X-Key", "a\nb")]
    [InlineData("X-Key", "a\0")]
    [InlineData("X-Key", "a\u0085b")]
    [InlineData("X-Key", "thé")]
    [InlineData("X-Key", " a")]
    [InlineData("X-Key", "")]
    [InlineData("X-Key: a\r\nX-Admin", "yes")]
    [InlineData("X Key", "a")]
    [InlineData("", "a")]
    [InlineData("content-length", "0")]
    [InlineData("Host", "other")]
    [InlineData("Nats-Msg-Id", "1")]
    [InlineData("Keyway-Timeout", "1")]
    public void Text_that_could_become_another_header_or_steer_a_transport_is_refused(string name, string value) =>
        Assert.Throws<ArgumentException>(() => Unhandled.WithHeader(name, value));

    [Fact]
    public async Task A_bad_value_for_all_calls_fails_the_call_without_being_quoted()
    {
        var client = Dispatcher.CreatePartial<Kiosk>(
            (_, _) => default,
            setUp => setUp.UseHeader("X-Key", _ => "secret\r\nX-Admin: yes")
        );

        var error = await Assert.ThrowsAsync<ArgumentException>(async () => await client.SendAsync(Kiosk.UserName));

        Assert.DoesNotContain("secret", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_test_can_give_a_handler_its_caller() =>
        Assert.Equal("ada", new Attendant(new CallerInfo(Ada), Unhandled).UserName());

    [Fact]
    public async Task Middleware_and_a_singleton_handler_see_each_calls_own_caller()
    {
        List<string?> seen = [];
        await using ServiceProvider services = new ServiceCollection()
            .AddKiosk(kiosk =>
            {
                kiosk.DefaultLifetime = ServiceLifetime.Singleton;
                kiosk.Use(Kiosk.UserName, call =>
                {
                    seen.Add(call.Caller.User.Identity?.Name);
                    return call.NextAsync();
                });
            })
            .BuildServiceProvider(validateScopes: true);
        var kiosk = services.GetRequiredService<Dispatcher<Kiosk>>();

        Assert.Equal("ada", await kiosk.WithCaller(new CallerInfo(Ada)).SendAsync(Kiosk.UserName));
        Assert.Null(await kiosk.SendAsync(Kiosk.UserName));
        Assert.Equal(["ada", null], seen);
    }

    [Fact]
    public async Task A_handlers_remote_calls_send_none_of_its_callers_headers()
    {
        List<string> sent = [];
        Dispatcher<Kiosk> remote = RecordingHeaders(sent);
        var front = Dispatcher.CreatePartial<Kiosk>(
            (_, _) => default,
            setUp => setUp.Handle(Kiosk.UserName, async (_, _, token) =>
                {
                    await remote.SendAsync(Kiosk.Header, "", token);
                    return await remote.SendAsync(Kiosk.UserName, token);
                })
        );

        await front.WithHeader("Authorization", "secret").SendAsync(Kiosk.UserName);

        Assert.Equal(["X-Own", "X-Own"], sent);
    }

    [Fact]
    public async Task A_call_that_falls_back_to_a_remote_dispatcher_keeps_its_headers()
    {
        List<string> sent = [];
        var front = Dispatcher.CreatePartial<Kiosk>(RecordingHeaders(sent).SendAsync);

        await front.WithHeader("X-Key", "7").SendAsync(Kiosk.UserName);

        Assert.Equal(["X-Key", "X-Own"], sent.Order());
    }

    [Fact]
    public async Task A_header_cannot_speak_for_a_part_of_the_content()
    {
        await using Site site = await Site.StartAsync(services => services.AddKiosk(), app => app.MapSchema<Kiosk>());
        Dispatcher<Kiosk> client = site.Client.CreateDispatcher<Kiosk>().WithHeader("x-version", "2");

        await Assert.ThrowsAsync<InvalidOperationException>(() =>
            client.SendAsync(Kiosk.Stamp, new Voucher(null)).Soon()
        );
    }

    [Fact]
    public async Task A_message_cannot_replace_a_header_of_its_WebSocket()
    {
        await using Site site = await Site.StartAsync(
            services => services.AddKiosk(),
            app => app.MapJsonRpcWebSocket<Kiosk>("/ws")
        );
        await using var connection = new JsonRpcConnection(
            await site.ConnectAsync("/ws", ("X-Tenant", "from the proxy"))
        );
        connection.Start();
        Dispatcher<Kiosk> client = connection.CreateDispatcher<Kiosk>().WithHeader("X-Tenant", "forged");

        Assert.Equal("from the proxy", await client.SendAsync(Kiosk.Header, "X-Tenant").Soon());
    }

    [Fact]
    public async Task Work_that_outlasts_its_request_never_sees_a_later_requests_caller()
    {
        List<ExecutionContext> calls = [];
        await using Site site = await Site.StartAsync(
            services => services.AddKiosk(kiosk => kiosk.Use(Kiosk.UserName, call =>
                    {
                        calls.Add(ExecutionContext.Capture()!);
                        return call.NextAsync();
                    })),
            app =>
            {
                app.Use(
                    (context, next) =>
                    {
                        context.User = calls.Count == 0 ? Ada : new ClaimsPrincipal();
                        return next(context);
                    }
                );
                app.MapSchema<Kiosk>();
            }
        );
        Dispatcher<Kiosk> client = site.Client.CreateDispatcher<Kiosk>();

        // The connection serves its second request only after the first has ended.
        Assert.Equal("ada", await client.SendAsync(Kiosk.UserName).Soon());
        Assert.Null(await client.SendAsync(Kiosk.UserName).Soon());

        ExecutionContext.Run(
            calls[0],
            _ =>
            {
                Assert.Same(Ada, CallerInfo.Current.User);
                Assert.Throws<InvalidOperationException>(() => CallerInfo.Current.Headers);
            },
            state: null
        );
    }

    /// <summary>
    /// A remote dispatcher that adds the header X-Own, and lists the names of the headers that it sends.
    /// </summary>
    private static Dispatcher<Kiosk> RecordingHeaders(List<string> sent)
    {
        return RemoteDispatcher.Create<Kiosk>("test", SendAsync, setUp => setUp.UseHeader("X-Own", _ => "1"));

        ValueTask<CallReply> SendAsync(OutgoingCall call, CancellationToken token)
        {
            sent.AddRange(call.Headers.Keys.Where(name => !name.StartsWith("trace", StringComparison.Ordinal)));
            return new(CallReply.Result("null"u8.ToArray()));
        }
    }
}
