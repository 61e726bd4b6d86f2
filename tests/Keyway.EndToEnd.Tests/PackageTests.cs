using System.IO.Compression;

namespace Keyway.EndToEnd.Tests;

public sealed class PackageTests(Packages packages)
{
    [Fact]
    public async Task A_project_outside_the_checkout_runs_scenario_A_and_refuses_its_mistakes()
    {
        string project = await packages.CreateProjectAsync("Outside", ["Keyway"]);
        File.Copy(Checkout.PathOf("tests/Scenarios/Nested.cs"), Path.Combine(project, "Nested.cs"));
        string program = Path.Combine(project, "Program.cs");
        File.WriteAllText(
            program,
            """
            using Keyway;
            using Scenarios;

            var nested = new NestedHandlers { Aaa = new(), Bbb = new(), Ccc = new() }.ToDispatcher();
            Message<Nested> any = new NestedMessage.Ccc.Zzz("text");
            Console.WriteLine(System.Text.Json.JsonSerializer.Serialize<object[]>(
            [
                await nested.SendAsync(Nested.Aaa.Xxx),
                await nested.SendAsync(Nested.Bbb.Xxx),
                await nested.SendAsync(Nested.Ccc.Zzz, "text"),
                await nested.SendAsync(Nested.Bbb.Xxx.Next, "text"),
                await nested.SendAsync(Nested.Ccc.Zzz.Next),
                await nested.SendAsync(Nested.Aaa.Zzz.Next.Next.Next),
                any switch { NestedMessage.Ccc.Zzz m => m.Content, NestedMessage.Aaa.Xxx or NestedMessage.Aaa.Zzz or NestedMessage.Bbb.Xxx => "other" },
            ]));

            """
        );
        Assert.Equal(
            """["AAA-XXX","BBB-XXX","CCC-ZZZ","CCC-ZZZ","AAA-ZZZ","AAA-ZZZ","text"]""",
            (await Command.DotnetAsync(project, "run")).AssertSuccess().Lines[^1]
        );

        File.AppendAllText(
            program,
            """
            await nested.SendAsync(Nested.Bbb.Xxx.Next);
            _ = any switch { NestedMessage.Ccc.Zzz or NestedMessage.Aaa.Xxx or NestedMessage.Aaa.Zzz => 1 };
            """
        );
        File.WriteAllText(
            Path.Combine(project, ".editorconfig"),
            "[*.cs]\ndotnet_diagnostic.KW0201.severity = warning"
        );
        Command refused = await Command.DotnetAsync(project, "build", "-p:TreatWarningsAsErrors=false");
        Assert.Equal(1, refused.ExitCode);
        Assert.Contains(
            "Program.cs(16,24): error KW0101: ccc.zzz takes string, but the call passes no content",
            refused.Output,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "Program.cs(17,9): warning KW0201: The switch over Message<Nested> has no case for bbb.xxx.",
            refused.Output,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Each_package_has_its_version_readme_licence_docs_and_symbols()
    {
        await packages.PackAsync();
        string[] names =
        [
            "Keyway",
            "Keyway.AspNetCore",
            "Keyway.Authorization",
            "Keyway.Http",
            "Keyway.JsonRpc",
            "Keyway.Nats",
            "Keyway.Tool",
        ];
        Assert.Equal(
            names.SelectMany(name => new[] { $"{name}.1.0.0.nupkg", $"{name}.1.0.0.snupkg" }).Order(),
            Directory.GetFiles(packages.Feed).Select(Path.GetFileName).Order()
        );
        foreach (string name in names)
        {
            await using ZipArchive package = await ZipFile.OpenReadAsync(
                Path.Combine(packages.Feed, $"{name}.1.0.0.nupkg")
            );
            string[] expected =
            [
                "README.md",
                $"{name}.xml",
                .. name == "Keyway" ? ["Keyway.Generator.dll", "Keyway.CodeFixes.dll"] : Array.Empty<string>(),
            ];
            Assert.Empty(expected.Except(package.Entries.Select(entry => entry.Name)));
            using var metadata = new StreamReader(await package.GetEntry($"{name}.nuspec")!.OpenAsync());
            Assert.Contains(
                """<license type="expression">MIT</license>""",
                await metadata.ReadToEndAsync(),
                StringComparison.Ordinal
            );
        }
    }
}
