namespace Keyway.EndToEnd.Tests;

public sealed class ToolPackageTests(Packages packages)
{
    [Fact]
    public async Task The_installed_tool_exports_on_each_build_as_the_manual_says_and_imports()
    {
        string project = await packages.CreateProjectAsync("Exported", ["Keyway"], "<OutputType>Library</OutputType>");
        File.Copy(Checkout.PathOf("tests/Scenarios/Flat.cs"), Path.Combine(project, "Flat.cs"));
        string file = Directory.GetFiles(project, "*.csproj").Single();
        File.WriteAllText(
            file,
            File.ReadAllText(file)
                .Replace(
                    "</Project>",
                    Checkout.Read("docs/export.md").Split("```xml")[1].Split("```")[0] + "</Project>",
                    StringComparison.Ordinal
                )
        );
        string tools = Path.GetFullPath("../tools", project);
        (
            await Command.DotnetAsync(
                project,
                "tool",
                "install",
                "Keyway.Tool",
                "--tool-path",
                tools,
                "--source",
                packages.Feed
            )
        ).AssertSuccess();

        var build = Command.Describe("dotnet", ["build"], project);
        build.Environment["PATH"] = tools + Path.PathSeparator + build.Environment["PATH"];
        Assert.DoesNotContain(
            "keyway: warning",
            (await Command.RunAsync(build)).AssertSuccess().Output,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "ccc: { result: boolean; content: string };",
            File.ReadAllText(Path.GetFullPath("../web/shop.ts", project)),
            StringComparison.Ordinal
        );

        Command import = await Command.RunAsync(
            Command.Describe(
                Path.Combine(tools, "keyway"),
                [
                    "import",
                    Checkout.PathOf("tests/Keyway.Import.Tests/Documents/Legacy.yaml"),
                    "--output",
                    "../imported",
                ],
                project
            )
        );
        Assert.Equal("Operations: 2", import.AssertSuccess().Lines[0]);
    }
}
