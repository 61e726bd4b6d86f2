using static Keyway.Tool.Tests.Tools;

namespace Keyway.Tool.Tests;

public sealed class CommandTests
{
    [Fact]
    public async Task Help_shows_the_name_that_users_type() =>
        Assert.Contains("keyway export <PROJECT>", (await KeywayAsync(["--help"])).Output, StringComparison.Ordinal);

    [Fact]
    public async Task A_project_is_built_and_its_docs_come_along() =>
        Assert.Contains(
            "/** Scenario B: a flat schema. */",
            await ExportAsync("tests/Scenarios", "Flat", "typescript"),
            StringComparison.Ordinal
        );

    [Fact]
    public async Task Check_passes_on_a_current_file_and_shows_what_is_stale_without_writing()
    {
        using var folder = new Scratch();
        string file = folder.PathOf("new/shop.mmd");
        string[] export = [Command.Built("Shop"), "--format", "mermaid", "--output", file];
        Assert.Equal(1, (await KeywayAsync([.. export, "--check"])).ExitCode);
        (await KeywayAsync(export)).AssertSuccess();
        File.WriteAllText(file, File.ReadAllText(file).ReplaceLineEndings("\r\n"));
        (await KeywayAsync([.. export, "--check"])).AssertSuccess();

        string stale = File.ReadAllText(file).Replace("track", "trace", StringComparison.Ordinal);
        File.WriteAllText(file, stale);
        Command check = await KeywayAsync([.. export, "--check"]);
        Assert.Equal((1, stale), (check.ExitCode, File.ReadAllText(file)));
        Assert.Matches(@"\n-\s+a\d\[""trace""\]\s+\+\s+a\d\[""track""\]", check.Output);
    }

    [Fact]
    public async Task The_diagram_groups_by_path_draws_links_and_keeps_text_as_text() =>
        Assert.Equal(
            """
            flowchart LR
              a0["echo"]
              a1["feed"]
              subgraph p1["#34;cages#34;#93;"]
                a2["open"]
              end
              a1 -->|"Cage"| a2

            """,
            await ExportAsync(OwnAssembly, "Zoo", "mermaid")
        );

    [Theory]
    [InlineData("typescript")]
    [InlineData("openapi")]
    public async Task Output_is_the_same_each_time_and_a_type_that_cannot_be_described_is_named(string format)
    {
        Command first = await KeywayAsync(OwnAssembly, "--schema", "Zoo", "--format", format);
        Assert.Equal(first, await KeywayAsync(OwnAssembly, "--schema", "Keyway.Tool.Tests.Zoo", "--format", format));
        Assert.Equal(
            "keyway: warning: Opaque, in Sample.Opaque, is exported as unknown because it has a converter of its own.",
            first.Error.Trim()
        );
        Assert.Contains("Returns its `Sample`.", first.Output, StringComparison.Ordinal);
        Assert.DoesNotContain("unlock", first.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_assembly_without_its_documentation_file_is_exported_with_a_warning()
    {
        using var folder = new Scratch();
        foreach (string file in Directory.GetFiles(Path.GetDirectoryName(OwnAssembly)!, "*.dll"))
        {
            File.Copy(file, folder.PathOf(Path.GetFileName(file)));
        }

        Command export = (
            await KeywayAsync(folder.PathOf(Path.GetFileName(OwnAssembly)), "--schema", "Zoo", "--format", "typescript")
        ).AssertSuccess();
        Assert.Contains(
            "Keyway.Tool.Tests.xml is not beside the assembly. Set GenerateDocumentationFile",
            export.Error,
            StringComparison.Ordinal
        );
        Assert.DoesNotContain("Returns its `Sample`.", export.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("absent.csproj", null, "absent.csproj does not exist.")]
    [InlineData("README.md", null, "neither a C# project nor a .NET assembly")]
    [InlineData("docs", null, "holds 0 project files")]
    [InlineData(null, null, "There are several schemas: ")]
    [InlineData(null, "Circus", "There is no schema called Circus. There is Keyway.")]
    public async Task A_mistake_gets_a_message_and_exit_code_1(string? project, string? schema, string message)
    {
        Command run = await KeywayAsync([
            project ?? OwnAssembly,
            "--format",
            "openapi",
            .. schema is null ? [] : new[] { "--schema", schema },
        ]);
        Assert.Equal((1, ""), (run.ExitCode, run.Output));
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }
}
