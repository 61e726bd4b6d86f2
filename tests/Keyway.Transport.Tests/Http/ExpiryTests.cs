using System.Net;
using System.Threading.Channels;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace Keyway.Transport.Tests;

/// <summary>What becomes of an open stream when its caller's credentials expire.</summary>
public sealed class ExpiryTests : IAsyncLifetime
{
    // Longer than any one timer can wait.
    private const string Clerk = "clerk;2030-04-01T00:00Z";
    private static readonly DateTimeOffset Expires = new(2030, 4, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly FakeTimeProvider _clock = new(Expires.AddDays(-90));
    private readonly Channel<int> _items = Channel.CreateUnbounded<int>();
    private readonly Witness _witness = new();
    private Site _site = null!;
    private JsonRpcConnection? _connection;

    public async ValueTask InitializeAsync() =>
        _site = await Site.StartAsync(
            services =>
                services
                    .AddSingleton<TimeProvider>(_clock)
                    .AddSingleton(_items.Reader)
                    .AddSingleton(_witness)
                    .AddRadio()
                    .AddAuthorization()
                    .AddAuthentication("role")
                    .AddScheme<AuthenticationSchemeOptions, RoleHeader>("role", null)
                    .AddScheme<AuthenticationSchemeOptions, RoleHeader>("badge", null),
            app =>
            {
                app.UseAuthentication()
                    .Use(
                        (context, next) =>
                        {
                            if (context.Request.Path.StartsWithSegments("/tenant"))
                            {
                                context.User = context.User.Clone();
                            }

                            return next(context);
                        }
                    )
                    .UseAuthorization();
                foreach (
                    var group in new[]
                    {
                        app.MapGroup("/any"),
                        app.MapGroup("/tenant"),
                        app.MapGroup("/members").RequireAuthorization(),
                    }
                )
                {
                    group.MapSchema<Radio>();
                    group.MapJsonRpcWebSocket<Radio>("/rpc");
                }
            }
        );

    public async ValueTask DisposeAsync()
    {
        _items.Writer.Complete();
        await (_connection?.DisposeAsync() ?? default);
        await _site.DisposeAsync();
    }

    [Theory]
    [InlineData(false, "/any", "guarded", "X-Role")]
    [InlineData(false, "/any", "byBadge", "X-Badge")]
    [InlineData(false, "/members", "plain", "X-Role")]
    [InlineData(false, "/tenant", "guarded", "X-Role")]
    [InlineData(true, "/tenant", "guarded", "X-Role")]
    [InlineData(true, "/any", "guarded", "X-Role")]
    [InlineData(true, "/any", "byBadge", "X-Badge")]
    [InlineData(true, "/members", "plain", "X-Role")]
    public async Task A_protected_stream_ends_with_a_refusal_and_its_handler_is_cancelled(
        bool overWebSocket,
        string prefix,
        string action,
        string header
    )
    {
        await using IAsyncEnumerator<int> stream = await OpenAsync(overWebSocket, prefix, action, header);
        _clock.SetUtcNow(Expires.AddSeconds(-1));
        await AssertPassesAsync(stream, 2);
        _clock.SetUtcNow(Expires);
        Assert.Equal("cancelled", await _witness.NextAsync());
        Assert.Equal(
            RefusalReason.Unauthenticated,
            (await Assert.ThrowsAsync<RefusedException>(() => stream.MoveNextAsync().Soon())).Reason
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_handler_that_ignores_its_token_gets_no_later_item_out(bool overWebSocket)
    {
        await using IAsyncEnumerator<int> stream = await OpenAsync(overWebSocket, "/any", "deaf");
        Task<bool> next = stream.MoveNextAsync().Soon();
        Assert.Equal("waiting again", await _witness.NextAsync());
        _clock.SetUtcNow(Expires);
        _items.Writer.TryWrite(2);
        Assert.Equal(
            "The caller's credentials have expired.",
            (await Assert.ThrowsAsync<RefusedException>(() => next)).Message
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_clock_that_jumps_ahead_of_the_timer_ends_it_all_the_same(bool overWebSocket)
    {
        await using IAsyncEnumerator<int> stream = await OpenAsync(overWebSocket, "/any", "guarded");
        _clock.AdjustTime(Expires);
        _items.Writer.TryWrite(2);
        await Assert.ThrowsAsync<RefusedException>(() => stream.MoveNextAsync().Soon());
        Assert.Equal("cancelled", await _witness.NextAsync());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_stream_that_is_open_to_all_goes_on(bool overWebSocket)
    {
        await using IAsyncEnumerator<int> stream = await OpenAsync(overWebSocket, "/any", "plain");
        _clock.SetUtcNow(Expires);
        await AssertPassesAsync(stream, 2);
    }

    [Fact]
    public async Task Credentials_of_another_scheme_do_not_count()
    {
        _connection = new(await _site.ConnectAsync("/any/rpc", ("X-Role", Clerk), ("X-Badge", "porter")));
        _connection.Start();
        _clock.SetUtcNow(Expires);
        await using IAsyncEnumerator<int> stream = _connection
            .CreateDispatcher<Radio>()
            .SendAsync(Radio.ByBadge)
            .GetAsyncEnumerator();
        await AssertPassesAsync(stream, 1);
    }

    [Fact]
    public async Task Credentials_that_a_scheme_accepts_past_their_expiry_open_no_stream()
    {
        _clock.SetUtcNow(Expires);
        using var request = new HttpRequestMessage(HttpMethod.Post, "/any/guarded")
        {
            Headers = { { "X-Role", Clerk } },
        };
        using HttpResponseMessage response = await _site.Client.SendAsync(request);
        Assert.Equal(HttpStatusCode.Unauthorized, response.StatusCode);
    }

    private async Task<IAsyncEnumerator<int>> OpenAsync(
        bool overWebSocket,
        string prefix,
        string action,
        string header = "X-Role"
    )
    {
        HttpClient client = _site.NewClient(prefix);
        client.DefaultRequestHeaders.Add(header, Clerk);
        _connection = overWebSocket ? new(await _site.ConnectAsync(prefix + "/rpc", (header, Clerk))) : null;
        _connection?.Start();
        Key<Radio, None, IAsyncEnumerable<int>>[] keys = [Radio.Plain, Radio.Guarded, Radio.ByBadge, Radio.Deaf];
        IAsyncEnumerator<int> stream = (_connection?.CreateDispatcher<Radio>() ?? client.CreateDispatcher<Radio>())
            .SendAsync(keys.Single(key => key.Name == action))
            .GetAsyncEnumerator();
        await AssertPassesAsync(stream, 1);
        return stream;
    }

    private async Task AssertPassesAsync(IAsyncEnumerator<int> stream, int item)
    {
        _items.Writer.TryWrite(item);
        Assert.Equal((true, item), (await stream.MoveNextAsync().Soon(), stream.Current));
    }
}

[Schema]
public sealed partial class Radio;

[Path<Radio>]
public sealed class Broadcasts(ChannelReader<int> items, Witness witness)
{
    public IAsyncEnumerable<int> Plain(CancellationToken cancellation)
    {
        cancellation.Register(() => witness.Saw("cancelled"));
        return items.ReadAllAsync(cancellation);
    }

    [Authorize]
    public IAsyncEnumerable<int> Guarded(CancellationToken cancellation) => Plain(cancellation);

    [Authorize(AuthenticationSchemes = "badge")]
    public IAsyncEnumerable<int> ByBadge(CancellationToken cancellation) => Plain(cancellation);

    [Authorize]
    public async IAsyncEnumerable<int> Deaf()
    {
        yield return await items.ReadAsync();
        witness.Saw("waiting again");
        yield return await items.ReadAsync();
    }
}
