using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Keyway.Transport.Tests;

/// <summary>What becomes of open streams when the server stops.</summary>
public sealed class ShutdownTests
{
    private readonly Witness _witness = new();
    private IHostApplicationLifetime _lifetime = null!;

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public async Task A_server_that_stops_ends_its_streams_and_says_so(bool overWebSocket, bool handlerThrows)
    {
        await using Site site = await StartAsync(ForeverAsync);
        await using JsonRpcConnection? connection = overWebSocket ? new(await site.ConnectAsync("/rpc")) : null;
        connection?.Start();
        Task reading = (connection?.CreateDispatcher<Bank>() ?? site.Client.CreateDispatcher<Bank>())
            .SendAsync(Bank.Accounts.Watch, "")
            .ToListAsync()
            .Soon();
        await _witness.NextAsync();
        _lifetime.StopApplication();
        Assert.Equal(RefusalReason.Busy, (await Assert.ThrowsAsync<RefusedException>(() => reading)).Reason);

        async IAsyncEnumerable<Account?> ForeverAsync([EnumeratorCancellation] CancellationToken cancellation)
        {
            Task waiting = _witness.WaitUntilCancelledAsync(cancellation);
            await (handlerThrows ? waiting : Task.WhenAny(waiting));
            yield break;
        }
    }

    [Fact]
    public async Task A_server_that_stops_does_not_wait_for_a_caller_that_has_stopped_reading()
    {
        await using Site site = await StartAsync(_ => FloodAsync());
        using HttpResponseMessage unread = await site.Client.GetAsync(
            "/accounts/changes?ending=",
            HttpCompletionOption.ResponseHeadersRead
        );
        await _witness.NextAsync();
        _lifetime.StopApplication();
        Assert.Equal("ended", await _witness.NextAsync());

        async IAsyncEnumerable<Account?> FloodAsync()
        {
            try
            {
                _witness.Saw("started");
                yield return new(1, new string('a', 30_000_000), 1);
            }
            finally
            {
                _witness.Saw("ended");
            }
        }
    }

    private Task<Site> StartAsync(Func<CancellationToken, IAsyncEnumerable<Account?>> watch) =>
        Site.StartAsync(
            services =>
                services
                    .AddSingleton(_witness)
                    .AddScoped<Ledger>()
                    .AddBank(bank =>
                        bank.Handle(Bank.Accounts.Watch, (_, _, cancellation) => new(watch(cancellation)))
                    ),
            app =>
            {
                _lifetime = app.Lifetime;
                app.MapSchema<Bank>();
                app.MapJsonRpcWebSocket<Bank>("/rpc");
            }
        );
}
