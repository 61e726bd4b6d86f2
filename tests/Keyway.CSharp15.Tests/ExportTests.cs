using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Keyway.CSharp15.Tests;

public sealed class ExportTests
{
    [Fact]
    public async Task TypeScript_has_the_cases_as_they_travel()
    {
        string file = Regex.Replace(await ExportAsync("typescript"), @"\s+", " ");

        Assert.Contains("export type Pet = Cat | Dog | string;", file);
        Assert.Contains("export type Score = number | null | boolean;", file);
        Assert.Contains("""{ $type: "Hen"; eggs: number; }""", file);
        Assert.Contains("""$type: "Rhombus"; side: number""", file);
    }

    [Fact]
    public async Task OpenAPI_has_the_cases_as_they_travel()
    {
        JsonNode schemas = JsonNode.Parse(await ExportAsync("openapi"))!["components"]!["schemas"]!;

        Assert.Equal(
            """{"anyOf":[{"$ref":"#/components/schemas/Cat"},{"$ref":"#/components/schemas/Dog"},{"type":"string"}]}""",
            schemas["Pet"]!.ToJsonString()
        );
        Assert.Contains("""{"$type":{"enum":["Circle"]""", schemas["Figure"]!.ToJsonString());
    }

    private static async Task<string> ExportAsync(string format)
    {
        string assembly = typeof(Farm).Assembly.Location;
        string[] arguments = [Command.Built("Keyway.Tool"), "export", assembly, "--schema", "Farm", "--format", format];
        return (await Command.DotnetAsync(null, arguments)).AssertSuccess().Output;
    }
}
