namespace Keyway.Import.Tests;

/// <summary>Two records that were one type in the last import, and that now differ by a constant.</summary>
public sealed class TagReimportTests : IDisposable
{
    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task They_stay_one_type_with_no_preset()
    {
        await ImportAsync($"properties: {{ a: {Record(1)}, b: {Record(1)} }}");
        string[] models = await ImportAsync($"properties: {{ a: {Record(1)}, b: {Record(2)} }}");
        string shared = Assert.Single(models, model => model.Contains(" Kind ", StringComparison.Ordinal));
        Assert.Contains("public required long Kind", shared, StringComparison.Ordinal);
    }

    [Fact]
    public async Task They_are_split_if_they_are_cases_of_one_union()
    {
        await ImportAsync($"oneOf: [{Record(1)}, {Record(1)}]");
        string[] models = await ImportAsync($"oneOf: [{Record(1)}, {Record(2)}]");
        Assert.Single(models, model => model.Contains("Kind { get; init; } = 1L;", StringComparison.Ordinal));
        Assert.Single(models, model => model.Contains("Kind { get; init; } = 2L;", StringComparison.Ordinal));
    }

    private static string Record(int kind) =>
        $"{{ title: Part, required: [kind], properties: {{ kind: {{ const: {kind} }} }} }}";

    private async Task<string[]> ImportAsync(string schema)
    {
        string document = _folder.Write(
            "api.yaml",
            $$"""
            openapi: 3.1.0
            info: { title: Tags, version: "1" }
            paths:
              /a:
                get:
                  responses:
                    "200": { description: d, content: { application/json: { schema: { {{schema}} } } } }
            """
        );
        string[] arguments = [Command.Built("Keyway.Tool"), "import", document, "--output", "out"];
        (await Command.DotnetAsync(_folder.Root, arguments)).AssertSuccess();
        return [.. Directory.EnumerateFiles(_folder.PathOf("out/Models")).Select(File.ReadAllText)];
    }
}
