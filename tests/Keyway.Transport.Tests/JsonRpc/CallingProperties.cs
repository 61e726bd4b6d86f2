using System.Collections.Concurrent;
using CsCheck;

namespace Keyway.Transport.Tests;

/// <summary>Random calls between two Keyway connections.</summary>
public sealed class CallingProperties
{
    // With no timeouts, a deadlock fails the test and is not merely slow.
    private static readonly JsonRpcOptions NoTimeouts = new()
    {
        CallbackTimeout = Timeout.InfiniteTimeSpan,
        NotificationTimeout = Timeout.InfiniteTimeSpan,
        MaxConcurrentCalls = 2,
    };

    private static readonly Gen<string> Text = Gen.String[Gen.Char["a\"\\,:[]{}é\n"], 0, 6];

    private static readonly Gen<BalanceQuery> Queries = Gen.Select(
        Text,
        Text.Null(),
        Gen.Bool.Nullable(),
        Gen.Int.Nullable(),
        (address, block, verbose, depth) => new BalanceQuery(address, block, verbose, depth)
    );

    [Fact]
    public Task A_positional_content_arrives_as_it_was_sent() => Queries.HoldsAsync(300, async query =>
        {
            var (server, client) = Wire.Pair();
            await using (server)
            await using (client)
            {
                server.Start(new BlockchainHandlers { BlockchainActions = new() }.ToDispatcher());
                client.Start();
                string received = await client
                    .CreateDispatcher<Blockchain>()
                    .SendAsync(Blockchain.Balance, query)
                    .Soon();
                Assert.Equal(query.ToString(), received);
            }
        });

    [Fact]
    public Task Concurrent_calls_each_see_all_their_progress_however_deep_its_handlers_call_back() =>
        Gen.Select(Gen.Int[0, 6].Array[1, 5], Gen.Int[0, 4])
            .HoldsAsync(200, sample => RunAsync(sample.Item1, sample.Item2));

    private static async Task RunAsync(int[] stepsOfEachCall, int callbackDepth)
    {
        ConcurrentQueue<int> handled = [];
        Dispatcher<Bank> bothEnds = Dispatcher.CreatePartial<Bank>(
            (_, _) => default,
            bank =>
                bank.Handle(Bank.Accounts.Sum, (callAndSteps, _, _) => ReportAsync(callAndSteps[0], callAndSteps[1]))
                    .Handle(Bank.Accounts.Echo, (text, _, _) => BounceAsync(text))
                    .Handle(Bank.Accounts.Closed, async (progress, _, _) =>
                    {
                        await BounceAsync(new string('x', callbackDepth));
                        handled.Enqueue(progress.Id);
                    })
        );
        var (server, client) = Wire.Pair(NoTimeouts, NoTimeouts);
        await using (server)
        await using (client)
        {
            server.Start(bothEnds);
            client.Start(bothEnds);
            Assert.Equal(stepsOfEachCall, await Task.WhenAll(stepsOfEachCall.Select(CountProgressAsync)).Soon());
        }

        async Task<int> CountProgressAsync(int steps, int call)
        {
            await client.CreateDispatcher<Bank>().SendAsync(Bank.Accounts.Sum, [call, steps]);
            return handled.Count(id => id == call);
        }
    }

    private static Dispatcher<Bank> Peer() => JsonRpcConnection.Current!.CreateDispatcher<Bank>();

    private static async ValueTask<int> ReportAsync(int call, int steps)
    {
        for (int step = 0; step < steps; step++)
        {
            await Peer().SendAsync(Bank.Accounts.Closed, new Account(call, "", step));
        }

        return steps;
    }

    /// <summary>Calls the peer, which calls back, once for each character.</summary>
    private static async ValueTask<string?> BounceAsync(string? text) =>
        text is "" ? text : await Peer().SendAsync(Bank.Accounts.Echo, text![1..]);
}
