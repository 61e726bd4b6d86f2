using System.Diagnostics;
using static Keyway.Tool.Tests.Queue.QueueRig;

namespace Keyway.Tool.Tests.Queue;

/// <summary>Mistakes that are found before any server is reached.</summary>
public sealed class ArgumentTests
{
    [Theory]
    [InlineData("list", "Name the NATS server with --server (or NATS_URL).")]
    [InlineData("discard", "Give either the ids of letters or --all.")]
    [InlineData("discard 1 --all", "Give either the ids of letters or --all.")]
    [InlineData("replay 1 --action a", "--action and --service go with --all")]
    [InlineData("show 1 --raw --json", "Give either --raw or --json.")]
    [InlineData("list --domain a.b", "--domain takes letters")]
    [InlineData("list --timeout soon", "takes a time such as")]
    [InlineData("list --pasword hunter2", "'--pasword'")]
    [InlineData("list --pasword=hunter2", "not shown")]
    [InlineData("list nats://ann:hunter2@127.0.0.1", "not shown")]
    [InlineData("list --password @hunter2", "Name the NATS server")]
    [InlineData("replay --pasword hunter2", "has no option --pasword.")]
    [InlineData("show hunter2", "An argument is no id.")]
    [InlineData("list -s nats://ann:hunter2/x@127.0.0.1", "must be percent-encoded")]
    [InlineData("list -s nats://127.0.0.1:1/hunter2@127.0.0.1", "must be percent-encoded")]
    [InlineData("list -s nats://127.0.0.1:1,hunter2@127.0.0.1", "write a comma in them as %2C")]
    [InlineData("list -s 127.0.0.1:1 --nkey hunter2", "--nkey (or NATS_NKEY) takes the path of a file")]
    [InlineData("list -s 127.0.0.1:1 --password hunter2", "needs --user")]
    [InlineData("list -s 127.0.0.1:1 --tlscert README.md", "needs both --tlscert")]
    public async Task A_mistake_is_named_and_no_secret_is_repeated(string arguments, string expected)
    {
        Command run = await KeywayAsync(arguments.Split(' '));

        AssertError(expected, run);
        Assert.Equal("", run.Output);
        Assert.DoesNotContain("hunter2", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Help_names_the_environment_variables_and_not_their_values()
    {
        ProcessStartInfo start = Describe("list", "--help");
        start.Environment["NATS_PASSWORD"] = "hunter2";

        string help = (await Command.RunAsync(start)).AssertSuccess().Output;

        Assert.Contains("NATS_PASSWORD", help, StringComparison.Ordinal);
        Assert.DoesNotContain("hunter2", help, StringComparison.Ordinal);
    }
}
