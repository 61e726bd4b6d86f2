using System.Text;

namespace Keyway.EndToEnd.Tests;

public sealed class LanguageServerSampleTests
{
    [Fact]
    public async Task Vscode_jsonrpc_drives_it_from_initialize_to_exit()
    {
        Command run = await Command.RunAsync(
            Command.Describe(
                Needs.Node(),
                ["tests/node/language-server.mjs", "dotnet", Command.Built("LanguageServer")]
            )
        );
        Assert.Equal(["ok"], run.AssertSuccess().Lines);
    }

    [Fact]
    public async Task Input_that_ends_is_still_answered_and_the_exit_code_tells_of_no_shutdown()
    {
        const string Request = """{"jsonrpc":"2.0","id":1,"method":"initialize","params":{}}""";
        Command run = await Command.RunAsync(Command.Describe("dotnet", [Command.Built("LanguageServer")]), input =>
            input.WriteAsync(Encoding.UTF8.GetBytes($"Content-Length: {Request.Length}\r\n\r\n{Request}")).AsTask()
        );
        Assert.Contains("\"hoverProvider\":true", run.Output, StringComparison.Ordinal);
        Assert.Equal(1, run.ExitCode);
    }
}
