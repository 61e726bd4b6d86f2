using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Keyway.EndToEnd.Tests;

/// <summary>Follows docs/getting-started.md in an empty folder, block by block, as a reader does.</summary>
public sealed partial class GettingStartedTests(Packages packages) : IDisposable
{
    private const string AddressOnPage = "http://127.0.0.1:5080";

    private readonly Scratch _folder = new();
    private readonly Scratch _caches = new();
    private RunningServer? _server;

    public void Dispose()
    {
        _server?.Dispose();
        _folder.Dispose();
        _caches.Dispose();
    }

    [Fact]
    public async Task Each_step_gives_what_the_page_shows()
    {
        Needs.Node();
        Needs.Program("curl");
        await packages.PackAsync();

        Block[] blocks = [.. FencedBlock().Matches(Checkout.Read("docs/getting-started.md")).Select(Block.Of)];
        for (int i = 0; i < blocks.Length; i++)
        {
            string? shownOutput = blocks.ElementAtOrDefault(i + 1) is { Language: "text" } next ? next.Text : null;
            await FollowAsync(blocks[i], shownOutput);
        }

        Assert.True(File.Exists(_folder.PathOf("call.mjs")), "The last step did not run.");
    }

    private async Task FollowAsync(Block block, string? shownOutput)
    {
        string text = block
            .Text.Replace("~/keyway-packages", packages.Feed, StringComparison.Ordinal)
            .Replace(AddressOnPage, _server?.Address.TrimEnd('/') ?? "http://127.0.0.1:0", StringComparison.Ordinal);
        switch (block.Language)
        {
            case "csharp" or "ts":
                WriteFile(text);
                break;
            case "cs":
                AssertIsGenerated(text);
                break;
            case "sh" when text.Contains("--urls", StringComparison.Ordinal):
                _server = await RunningServer.StartAsync(Shell(text));
                break;
            case "sh" when text.StartsWith("npm install", StringComparison.Ordinal):
                LinkInstalledTypeScript();
                break;
            case "sh":
                await RunAsync(text, shownOutput ?? "");
                break;
            default:
                Assert.Equal("text", block.Language);
                break;
        }
    }

    // The first line is a comment that ends in the file's name.
    private void WriteFile(string code)
    {
        string heading = code.Split('\n')[0];
        string name = heading.Split(' ')[^1];
        bool isAddition = heading.StartsWith("// At the end of", StringComparison.Ordinal);
        string earlier = isAddition ? File.ReadAllText(_folder.PathOf(name)) : "";
        _folder.Write(name, $"{earlier}{code}\n");
    }

    private void AssertIsGenerated(string excerpt)
    {
        string[] generated =
        [
            .. Directory
                .GetFiles(_folder.PathOf("obj/Debug/net10.0/generated"), "*.cs", SearchOption.AllDirectories)
                .SelectMany(File.ReadLines)
                .Select(line => Namespace().Replace(line, "").Trim()),
        ];
        Assert.All(excerpt.Split('\n'), line => Assert.Contains(line.Trim(), generated));
    }

    private async Task RunAsync(string commands, string shownOutput)
    {
        Command run = await Command.RunAsync(Shell(commands));

        bool shouldFail = shownOutput.StartsWith("error", StringComparison.Ordinal);
        bool isAsShown = run.ExitCode != 0 == shouldFail && run.Output.Contains(shownOutput, StringComparison.Ordinal);
        Assert.True(isAsShown, $"{commands}\nExit code {run.ExitCode}.\n{run.Output}\n{run.Error}");
        Assert.DoesNotContain("warning ", run.Output, StringComparison.Ordinal);
    }

    // A test downloads nothing, so this stands in for npm.
    private void LinkInstalledTypeScript()
    {
        Directory.CreateDirectory(_folder.PathOf("node_modules/.bin"));
        File.CreateSymbolicLink(
            _folder.PathOf("node_modules/.bin/tsc"),
            Checkout.PathOf("tests/node/node_modules/typescript/bin/tsc")
        );
    }

    private ProcessStartInfo Shell(string commands)
    {
        ProcessStartInfo start = Command.Describe(Needs.Program("sh"), ["-ec", commands], _folder.Root);

        // With the user's own package folder, an earlier build of the same version would be used.
        start.Environment["NUGET_PACKAGES"] = _caches.PathOf("packages");
        start.Environment["XDG_DATA_HOME"] = _caches.Root;
        start.Environment["NuGetAudit"] = "false";
        start.Environment["npm_config_offline"] = "true";
        start.Environment["no_proxy"] = "127.0.0.1";
        return start;
    }

    [GeneratedRegex(@"^```(\w+)\n(.*?)\n```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex FencedBlock();

    [GeneratedRegex(@"global::(Keyway\.|System\.Threading\.(Tasks\.)?)?")]
    private static partial Regex Namespace();

    private sealed record Block(string Language, string Text)
    {
        public static Block Of(Match fenced) => new(fenced.Groups[1].Value, fenced.Groups[2].Value);
    }
}
