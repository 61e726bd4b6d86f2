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
        File.WriteAllText(program, """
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

            """);
        Assert.Equal("""["AAA-XXX","BBB-XXX","CCC-ZZZ","CCC-ZZZ","AAA-ZZZ","AAA-ZZZ","text"]""", (await Command.DotnetAsync(project, "run")).AssertSuccess().Lines[^1]);

        File.AppendAllText(program, """
            await nested.SendAsync(Nested.Bbb.Xxx.Next);
            _ = any switch { NestedMessage.Ccc.Zzz or NestedMessage.Aaa.Xxx or NestedMessage.Aaa.Zzz => 1 };
            """);
        File.WriteAllText(Path.Combine(project, ".editorconfig"), "[*.cs]\ndotnet_diagnostic.KW0201.severity = warning");
        Command refused = await Command.DotnetAsync(project, "build", "-p:TreatWarningsAsErrors=false");
        Assert.Equal(1, refused.ExitCode);
        Assert.Contains("Program.cs(16,24): error KW0101: ccc.zzz takes string, but the call passes no content", refused.Output, StringComparison.Ordinal);
        Assert.Contains("Program.cs(17,9): warning KW0201: The switch over Message<Nested> has no case for bbb.xxx.", refused.Output, StringComparison.Ordinal);

        using ZipArchive package = ZipFile.OpenRead(Directory.GetFiles(packages.Feed, "Keyway.?.*.nupkg").Single());
        Assert.Subset(
            package.Entries.Select(entry => entry.FullName).ToHashSet(),
            new HashSet<string> { "lib/net10.0/Keyway.xml", "analyzers/dotnet/cs/Keyway.Generator.dll", "analyzers/dotnet/cs/Keyway.CodeFixes.dll", "README.md" });
    }
}
