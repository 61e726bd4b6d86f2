using System.Text.Json.Nodes;

namespace Keyway.Import.Tests;

/// <summary>Each value that JsonSchema.Net finds valid is read as the right case, and loses no declared member.</summary>
public sealed class ExampleTests(ITestOutputHelper output)
{
    [Fact]
    public async Task Random_unions_read_valid_values_as_the_right_case_and_strangers_as_unknown()
    {
        var unions = new RandomUnions(seed: 2026);
        for (int i = 0; i < 120; i++)
        {
            unions.AddUnion();
        }

        var judge = new SchemaJudge(unions.Document);
        Example[] valid = [.. unions.Values.Where(example => judge.IsValid(example.Schema, example.Value))];
        Example[] all = [.. valid, .. unions.Strangers];
        using var client = new ExampleClient();
        await client.ImportAsync("Unions", unions.Document, all);
        await client.BuildAsync();
        Reading[] readings = await client.ReadAsync("Unions", all);

        Tally tally = Check("Unions", unions.Values.Count, judge, readings[..valid.Length]);
        Assert.True(tally.Faults is [], string.Join('\n', tally.Faults));
        Assert.InRange(valid.Length, 2000, tally.RightCases);
        Assert.NotEmpty(unions.Strangers);
        Assert.All(readings[valid.Length..], stranger =>
        {
            Assert.Contains(stranger.Cases, found => found.IsUnknown);
            Assert.True(JsonNode.DeepEquals(stranger.Example.Value, stranger.Written));
        });
    }

    [Fact]
    public async Task The_valid_examples_of_production_APIs_are_read_whole_and_as_the_right_case()
    {
        Api[] apis =
        [
            Load("Discord", "discord/openapi.json"),
            Load("Docker", "docker/swagger.yaml"),
            Load("Eshop", "eshop/Catalog.API.json"),
            Load("OpenAi", "openai/openapi.yaml"),
        ];
        using var client = new ExampleClient();
        Api[] withExamples = Array.FindAll(apis, api => api.Valid.Length > 0);
        await Task.WhenAll(withExamples.Select(api => client.ImportAsync(api.Name, api.Document, api.Valid)));
        await client.BuildAsync();

        List<Tally> tallies = [];
        foreach (Api api in apis)
        {
            Reading[] readings = api.Valid is [] ? [] : await client.ReadAsync(api.Name, api.Valid);
            tallies.Add(Check(api.Name, api.Found, api.Judge, readings));
        }

        string[] faults = [.. tallies.SelectMany(tally => tally.Faults)];
        Assert.True(faults is [], string.Join('\n', faults));
        Assert.True(apis.Sum(api => api.Valid.Length) > 1000);
        Assert.True(tallies.Sum(tally => tally.RightCases) > 150);
    }

    private static Api Load(string name, string file)
    {
        JsonNode document = DocumentFile.Read(Needs.Corpus("apis/" + file));
        var judge = new SchemaJudge(document);
        List<Example> found = DocumentExamples.In(document);
        Example[] valid = [.. found.Where(example => judge.IsValid(example.Schema, example.Value))];
        return new Api(name, document, judge, found.Count, valid);
    }

    private Tally Check(string name, int found, SchemaJudge judge, Reading[] readings)
    {
        List<string> faults = [];
        int rightCases = 0;
        foreach (Reading reading in readings)
        {
            var check = new ReadingCheck(judge, reading);
            rightCases += check.RightCases;
            if (check.Faults.Count > 0)
            {
                string value = reading.Example.Value?.ToJsonString() ?? "null";
                faults.Add(
                    $"{name} {reading.Example.Place}: {string.Join("; ", check.Faults)}, in {value[..Math.Min(value.Length, 200)]}"
                );
            }
        }

        output.WriteLine(
            $"{name}: {found} values, {readings.Length} valid, {faults.Count} misread, {rightCases} cases confirmed by name"
        );
        return new Tally([.. faults], rightCases);
    }

    private sealed record Api(string Name, JsonNode Document, SchemaJudge Judge, int Found, Example[] Valid);

    private sealed record Tally(string[] Faults, int RightCases);
}
