using System.Text.Json.Nodes;

namespace Keyway.Import.Tests;

/// <summary>An imported schema is an ordinary one, so it can be exported.</summary>
public sealed class ExportTests
{
    [Fact]
    public async Task Exporting_and_importing_again_keeps_the_routes_styles_bodies_and_statuses()
    {
        using var folder = new Scratch();
        string document = (await ExportAsync("openapi")).Output;
        Assert.Equal(
            """{"type":"string","format":"binary"}""",
            JsonNode.Parse(document)!["paths"]!["/forms/{id}/photos"]!["post"]!["requestBody"]!["content"]![
                "multipart/form-data"
            ]!["schema"]!["properties"]!["cover"]!.ToJsonString()
        );
        string[] first = await AttributesAsync(
            Checkout.PathOf("tests/Keyway.Import.Tests/Documents/Kennel.yaml"),
            "first"
        );
        Assert.Contains("[InQuery(\"piped\", Style = ValueStyle.PipeDelimited)]", first);

        // Our own server takes a path with or without the slash.
        Assert.Equal(
            first.Select(line => line.Replace("}/\"", "}\"", StringComparison.Ordinal)),
            await AttributesAsync(folder.Write("again.json", document), "again")
        );

        async Task<string[]> AttributesAsync(string file, string output)
        {
            (
                await Command.DotnetAsync(folder.Root, Command.Built("Keyway.Tool"), "import", file, "--output", output)
            ).AssertSuccess();
            return
            [
                .. Directory
                    .EnumerateFiles(folder.PathOf(output), "*.cs", SearchOption.AllDirectories)
                    .SelectMany(File.ReadLines)
                    .Select(line => line.Trim())
                    .Where(line => line is ['[', 'H', 't', ..] or ['[', 'I', 'n', ..] or ['[', 'F', ..])
                    .Order(StringComparer.Ordinal),
            ];
        }
    }

    [Fact]
    public async Task TypeScript_leaves_out_aloud_what_its_client_cannot_send()
    {
        Command export = await ExportAsync("typescript");
        Assert.Contains("warning: forms.photos is left out", export.Error, StringComparison.Ordinal);
        Assert.Equal(
            (false, true),
            (
                export.Output.Contains("forms.photos", StringComparison.Ordinal),
                export.Output.Contains("owners.remove", StringComparison.Ordinal)
            )
        );
    }

    [Fact]
    public async Task The_TypeScript_client_labels_the_body_of_a_DELETE()
    {
        string node = Needs.Node();
        await using Mirror<KennelApi.Kennel> mirror = await new Mirror<KennelApi.Kennel>().StartAsync();
        using var folder = new Scratch();
        folder.Write("kennel.ts", (await ExportAsync("typescript")).Output);
        string script = folder.Write(
            "call.cjs",
            """
            const fs = require("node:fs");
            const [compiler, baseUrl] = process.argv.slice(2);
            const options = { compilerOptions: { target: "es2022", module: "commonjs" } };
            fs.writeFileSync("kennel.cjs", require(compiler).transpileModule(fs.readFileSync("kennel.ts", "utf8"), options).outputText);
            require("./kennel.cjs").createClient({ baseUrl }).send({ path: "owners", method: "remove" }, { id: 7, body: ["a"] });
            """
        );

        string compiler = Checkout.PathOf("tests/node/node_modules/typescript");
        (
            await Command.RunAsync(
                Command.Describe(node, [script, compiler, mirror.Site.Address.ToString()], folder.Root)
            )
        ).AssertSuccess();

        Assert.Equal(("application/json", """["a"]"""), (mirror.Headers["Content-Type"], mirror.Body));
    }

    private static async Task<Command> ExportAsync(string format) =>
        (
            await Command.DotnetAsync(
                null,
                Command.Built("Keyway.Tool"),
                "export",
                typeof(ExportTests).Assembly.Location,
                "--schema",
                "Kennel",
                "--format",
                format
            )
        ).AssertSuccess();
}
