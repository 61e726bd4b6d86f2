using System.Globalization;
using System.Security.Claims;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Primitives;
using Microsoft.Extensions.Time.Testing;
using NATS.Client.Core;

namespace Keyway.Transport.Tests;

/// <summary>The headers and the user of calls, events and streams on NATS.</summary>
public sealed class CallHeaderTests : DepotTests
{
    private Dispatcher<Depot> Client => field ??= Cluster.Client.CreateDispatcher<Depot>();

    private Dispatcher<Depot> Clerk => Client.WithHeader("Authorization", "clerk");

    [Fact]
    public async Task A_call_an_event_and_each_item_of_a_stream_see_the_senders_headers()
    {
        const string Expected = "nobody: Tenant=a: b, \"c\"";
        await AddWorkerAsync();
        Dispatcher<Depot> sender = Client.WithHeader("Tenant", "a: b, \"c\"");

        await sender.SendAsync(Depot.Parcels.Delivered).Soon();
        Assert.Equal(Expected, await Witness.NextAsync());
        Assert.Equal(Expected, await sender.SendAsync(Depot.Parcels.Weigh, "a").Soon());
        Assert.Equal([Expected, Expected], await sender.SendAsync(Depot.Parcels.List).ToListAsync().Soon());
        Assert.Equal("nobody: ", await Client.SendAsync(Depot.Parcels.Weigh, "a").Soon());
    }

    [Fact]
    public async Task Only_added_headers_are_on_the_wire_and_a_message_without_any_has_no_header_block()
    {
        await using INatsSub<string> wire = await Cluster.Client.SubscribeCoreAsync<string>("depot.*.parcels.*");
        await AddWorkerAsync();
        var ambient = new CallerInfo(headers: [KeyValuePair.Create("Authorization", "clerk")]);

        await Client.WithCaller(ambient).SendAsync(Depot.Parcels.Weigh, "a", CancellationToken.None).Soon();
        Assert.Null((await wire.Msgs.ReadAsync().Soon()).Headers);

        await Client.SendAsync(Depot.Parcels.Delivered).Soon();
        Assert.Null((await wire.Msgs.ReadAsync().Soon()).Headers);

        await Client.WithHeader("Tenant", "acme").SendAsync(Depot.Parcels.Delivered).Soon();
        NatsMsg<string> withTenant = await wire.Msgs.ReadAsync().Soon();
        Assert.Equal(["Tenant=acme"], withTenant.Headers!.Select(header => $"{header.Key}={header.Value}"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Names_match_in_any_case_repeats_are_joined_and_the_transports_headers_are_left_out(
        bool isWorkerCaseSensitive
    )
    {
        var options = new NatsOpts { Url = Cluster.Server.Url, CaseSensitiveHeaders = isWorkerCaseSensitive };
        await AddWorkerAsync(services => services.AddSingleton<INatsConnection>(_ => new NatsConnection(options)));
        var headers = new NatsHeaders(caseSensitive: true)
        {
            ["Tag"] = new StringValues(["a", "b"]),
            ["TAG"] = "c",
            ["Empty"] = "",
            ["Keyway-Timeout"] = "60000",
            ["nats-other"] = "1",
            ["tracestate"] = "a=b",
        };

        await Cluster.Client.PublishAsync("depot.event.parcels.delivered", headers: headers);

        Assert.Equal("nobody: Empty=; Tag=a, b, c", await Witness.NextAsync());
    }

    [Fact]
    public async Task Without_caller_authorization_no_header_opens_a_guarded_action()
    {
        await AddWorkerAsync();

        Assert.Equal(RefusalReason.Forbidden, await RefusalOfUnsealAsync(Clerk));
    }

    [Fact]
    public async Task With_caller_authorization_a_guarded_action_runs_for_the_right_user_only()
    {
        await AddAuthorizingWorkerAsync(headers => ParcelDesk.UserOf(headers));

        Assert.Equal("clerk: Authorization=clerk", await Clerk.SendAsync(Depot.Parcels.Unseal).Soon());
        Assert.Equal(RefusalReason.Unauthenticated, await RefusalOfUnsealAsync(Client));
        Assert.Equal(RefusalReason.Forbidden, await RefusalOfUnsealAsync(Client.WithHeader("Authorization", "guest")));
    }

    [Fact]
    public async Task A_check_that_times_out_fails_its_call_and_the_worker_goes_on()
    {
        await AddAuthorizingWorkerAsync(headers =>
            headers.ContainsKey("Slow") ? throw new TaskCanceledException() : null
        );

        await Assert.ThrowsAsync<RemoteException>(() =>
            Client.WithHeader("Slow", "yes").SendAsync(Depot.Parcels.Weigh, "a").Soon()
        );

        Assert.Contains("The authorization of parcels.weigh failed", Cluster.Log.Text, StringComparison.Ordinal);
        Assert.Equal("nobody: ", await Client.SendAsync(Depot.Parcels.Weigh, "a").Soon());
    }

    [Fact]
    public async Task A_stream_ends_as_unauthenticated_when_its_user_expires()
    {
        var clock = new FakeTimeProvider();
        long expiry = clock.GetUtcNow().AddMinutes(5).ToUnixTimeSeconds();
        var claim = new Claim("exp", expiry.ToString(CultureInfo.InvariantCulture));
        await AddWorkerAsync(services =>
            services
                .AddSingleton<TimeProvider>(clock)
                .AddCallerAuthorization((headers, _) => ValueTask.FromResult(ParcelDesk.UserOf(headers, claim)))
        );
        await using IAsyncEnumerator<string> items = Clerk.SendAsync(Depot.Parcels.Watch).GetAsyncEnumerator();
        Assert.True(await items.MoveNextAsync().Soon());

        clock.Advance(TimeSpan.FromMinutes(5));

        var refused = await Assert.ThrowsAsync<RefusedException>(() => items.MoveNextAsync().Soon());
        Assert.Equal(RefusalReason.Unauthenticated, refused.Reason);
    }

    private static async Task<RefusalReason> RefusalOfUnsealAsync(Dispatcher<Depot> sender)
    {
        var refused = await Assert.ThrowsAsync<RefusedException>(() => sender.SendAsync(Depot.Parcels.Unseal).Soon());
        return refused.Reason;
    }
}
