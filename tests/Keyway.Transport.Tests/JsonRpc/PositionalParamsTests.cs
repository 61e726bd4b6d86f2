using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using static Keyway.Transport.Tests.RawPeer;

namespace Keyway.Transport.Tests;

public sealed class PositionalParamsTests
{
    private static readonly Dispatcher<Blockchain> InProcess = new BlockchainHandlers
    {
        BlockchainActions = new(),
    }.ToDispatcher();

    private static readonly Dictionary<string, Message<Blockchain>> MessagesByParams = new()
    {
        ["""["0xabc","latest"]"""] = new BlockchainMessage.Balance(new("0xabc")),
        ["""["0xabc",null]"""] = new BlockchainMessage.Balance(new("0xabc", Block: null)),
        ["""["0xabc","latest",false]"""] = new BlockchainMessage.Balance(new("0xabc", Verbose: false)),
        ["""["0xabc","latest",null,2]"""] = new BlockchainMessage.Balance(new("0xabc", Depth: 2)),
        ["""[{"to":"ada"}]"""] = new BlockchainMessage.Trial(new(new("ada"))),
        ["""[{"to":"ada"},"pending"]"""] = new BlockchainMessage.Trial(new(new("ada"), "pending")),
        ["[1,2]"] = new BlockchainMessage.Blocks(new BlockRange(1, 2)),
        ["null"] = new BlockchainMessage.Blocks(null),
        ["""["Sunday",null]"""] = new BlockchainMessage.Logs(new(DayOfWeek.Sunday, Topic: null)),
        ["""["Monday","a",null]"""] = new BlockchainMessage.Logs(new(DayOfWeek.Monday, "a", new(null))),
        ["""["Monday","a","b",3]"""] = new BlockchainMessage.Logs(new(DayOfWeek.Monday, "a", "b", 3)),
        ["""["ada"]"""] = new BlockchainMessage.Pay(new("ada")),
        ["""["tea",2]"""] = new BlockchainMessage.Pair(("tea", 2)),
        ["""[{"tea":2}]"""] = new BlockchainMessage.Tags(new() { ["tea"] = 2 }),
        ["[]"] = new BlockchainMessage.Height(),
    };

    public static TheoryData<string> AllParams => [.. MessagesByParams.Keys];

    [Theory]
    [MemberData(nameof(AllParams))]
    public async Task A_content_is_sent_as_its_values_in_order(string expected)
    {
        await using var peer = new RawPeer();

        _ = peer.Connection.CreateDispatcher<Blockchain>().SendAsync(MessagesByParams[expected]).AsTask();

        AssertJson(expected, (await peer.ReadAsync())!["params"]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Our_server_reads_what_we_send(bool wrapParams)
    {
        var options = new JsonRpcOptions { WrapParams = wrapParams };
        var (server, client) = Wire.Pair(options, options);
        await using (server)
        await using (client)
        {
            server.Start(InProcess);
            client.Start();
            foreach (Message<Blockchain> message in MessagesByParams.Values)
            {
                object? received = await client.CreateDispatcher<Blockchain>().SendAsync(message).Soon();
                Assert.Equal(await InProcess.SendAsync(message), received);
            }
        }
    }

    [Theory]
    [InlineData("""["0xabc"]""")]
    [InlineData("""{"address":"0xabc"}""")]
    [InlineData("""[{"address":"0xabc"}]""")]
    public async Task Our_server_still_reads_the_other_forms(string json)
    {
        await using Site site = await Site.StartAsync(
            services => services.AddBlockchain(),
            app => app.MapJsonRpc<Blockchain>("/")
        );

        using HttpResponseMessage response = await site.Client.PostAsync("/", Site.Json(Request(1, "balance", json)));

        JsonNode reply = JsonNode.Parse(await response.Content.ReadAsStringAsync())!;
        Assert.Equal(new BalanceQuery("0xabc").ToString(), (string?)reply["result"]);
    }

    [Fact]
    public async Task A_member_with_no_position_is_an_error_and_is_not_dropped()
    {
        string message = await RefusalOfAsync(new BlockchainMessage.Labelled(new("0xabc") { Label = "rent" }));

        Assert.Contains("LabelledQuery.Label has no position", message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_absent_value_before_a_present_one_is_an_error_and_does_not_become_null()
    {
        string message = await RefusalOfAsync(new BlockchainMessage.Logs(new(DayOfWeek.Monday, "a", Size: 3)));

        Assert.Contains("After cannot be absent", message, StringComparison.Ordinal);
    }

    private static async Task<string> RefusalOfAsync(Message<Blockchain> message)
    {
        await using var peer = new RawPeer();
        Dispatcher<Blockchain> remote = peer.Connection.CreateDispatcher<Blockchain>();
        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => remote.SendAsync(message).Soon());
        return error.Message;
    }
}
