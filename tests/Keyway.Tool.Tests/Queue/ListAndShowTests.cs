using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;
using NATS.Client.Core;
using static Keyway.Tool.Tests.Queue.QueueRig;

namespace Keyway.Tool.Tests.Queue;

public abstract class ListAndShowTests(NatsRelease release) : QueueTest(release)
{
    public sealed class OnInstalledServer() : ListAndShowTests(NatsRelease.Installed);

    public sealed class OnCurrentServer() : ListAndShowTests(NatsRelease.Current);

    [Fact]
    public async Task A_letter_of_release_1_0_is_listed_shown_and_replayed_to_its_service()
    {
        string[] lines = Checkout.Read("tests/Stored/1.0/dead-letter.txt").TrimEnd().Split('\n');
        NatsHeaders headers = [];
        foreach (string[] header in lines[1..^2].Select(line => line.Split(": ", 2)))
        {
            headers[header[0]] = header[1];
        }

        await Rig.CreateStreamAsync("post.dead");
        await Rig.StoreAsync(lines[0], Encoding.UTF8.GetBytes(lines[^1]), headers);

        Assert.Matches(
            @"\n1 +\S+Z +letters\.arrived +bill ing +3 +shut: Closed, thé\.",
            (await Rig.RunAsync("list")).Output
        );
        JsonNode shown = Assert.Single(await Rig.JsonAsync("show", "1"));
        Assert.Equal(("bill ing", lines[^1]), ((string?)shown["service"], (string?)shown["content"]));

        Assert.Equal(["1 replayed"], (await Rig.RunAsync("replay", "1")).AssertSuccess().Lines);
        var events = await Rig.JetStream.GetStreamAsync("post~queued-event");
        var replayed = (await events.GetAsync(new() { Seq = 1 })).Message;
        Assert.Equal("post.queued-event.letters.arrived", replayed.Subject);
        string replayedHeaders = Encoding.ASCII.GetString(Convert.FromBase64String(replayed.Hdrs!));
        Assert.Contains("Keyway-Service: bill%20ing", replayedHeaders, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Filters_choose_by_action_and_by_service()
    {
        await Rig.CreateStreamAsync("mill.dead");
        await Rig.BuryAsync("sacks.grind");
        await Rig.BuryAsync("sacks.filled", "bakery");
        await Rig.BuryAsync("sacks.filled", "brewery");

        Assert.Equal(new long[] { 2, 3 }, await Rig.ListIdsAsync("--action", "sacks.filled"));
        Assert.Equal(new long[] { 3 }, await Rig.ListIdsAsync("--service", "brewery"));
    }

    [Fact]
    public async Task Text_from_a_message_cannot_control_the_terminal()
    {
        const string Noisy = "a\e[2J\u009b\r\u202eb";
        string escaped = Uri.EscapeDataString(Noisy);
        NatsHeaders headers = new()
        {
            ["Keyway-Reason"] = escaped,
            ["Keyway-Service"] = escaped,
            ["Note"] = "a\e[2Jb",
        };
        await Rig.CreateStreamAsync("mill.dead");
        await Rig.StoreAsync($"mill.dead.{escaped}", Encoding.UTF8.GetBytes(Noisy), headers);

        string[][] commands =
        [
            ["list"],
            ["backlog"],
            ["show", "1"],
            ["show", "1", "--json"],
        ];
        foreach (string[] command in commands)
        {
            string output = (await Rig.RunAsync(command)).AssertSuccess().Output;
            Assert.Contains(@"\u202eb", output, StringComparison.Ordinal);
            Assert.Matches(@"\A[ -~\n]*\z", output.Replace(Environment.NewLine, "\n", StringComparison.Ordinal));
        }

        Assert.Equal(Noisy, (string?)Assert.Single(await Rig.JsonAsync("list"))["reason"]);
    }

    [Fact]
    public async Task Raw_and_json_give_the_exact_bytes()
    {
        byte[] content = [.. Enumerable.Range(0, 256).Select(value => (byte)value)];
        await Rig.CreateStreamAsync("mill.dead");
        await Rig.StoreAsync("mill.dead.sacks.grind", content);

        using Process raw = Process.Start(Rig.DescribeRun("show", "1", "--raw"))!;
        using var output = new MemoryStream();
        await raw.StandardOutput.BaseStream.CopyToAsync(output).Soon();
        Assert.Equal(content, output.ToArray());

        JsonNode shown = Assert.Single(await Rig.JsonAsync("show", "1"));
        Assert.Equal(content, Convert.FromBase64String((string)shown["contentBase64"]!));
        Assert.Null(shown["content"]);
    }

    [Fact]
    public async Task Looking_creates_no_stream()
    {
        AssertError("This account has no Keyway queue.", await Rig.RunAsync("list", "--prefix", "mill"));
        await Rig.CreateStreamAsync("mill.queue");

        Assert.Equal(["No dead letters."], (await Rig.RunAsync("list")).AssertSuccess().Lines);
        Assert.Empty(await Rig.JsonAsync("backlog"));
        Assert.Equal(2, (await Rig.RunAsync("show", "1")).ExitCode);
        Assert.Equal(2, (await Rig.RunAsync("discard", "1")).ExitCode);
        Assert.Equal(["mill~queue"], await Rig.JetStream.ListStreamNamesAsync().ToListAsync());
    }

    [Fact]
    public async Task Several_prefixes_are_listed_and_one_must_be_chosen()
    {
        await Rig.CreateStreamAsync("mill.dead");
        await Rig.CreateStreamAsync("test.mill.queue");
        await Rig.CreateStreamAsync("other.things");
        await Rig.BuryAsync("sacks.grind");

        AssertError("several prefixes: mill, test.mill. Choose", await Rig.RunAsync("discard", "--all"));
        AssertError(
            "No queue has the prefix mil. The server has: mill, test.mill.",
            await Rig.RunAsync("list", "--prefix", "mil")
        );
        Assert.Empty(await Rig.ListIdsAsync("--prefix", "test.mill"));
        Assert.Single(await Rig.ListIdsAsync("--prefix", "mill"));
    }
}
