using System.Text.Json.Nodes;

namespace Keyway.Import.Tests;

/// <summary>
/// Reads examples through imported clients. Each document is imported with its own schemas, but with one operation,
/// whose reply has a property for the schema of each example. So one small program reads them all.
/// </summary>
internal sealed class ExampleClient : IDisposable
{
    private readonly UserProject _project = new();
    private readonly Scratch _inputs = new();

    public async Task ImportAsync(string name, JsonNode document, IReadOnlyList<Example> examples)
    {
        var properties = new JsonObject();
        var replies = new List<string>();
        Dictionary<JsonNode, string> propertyOfSchema = [];
        foreach (Example example in examples)
        {
            if (!propertyOfSchema.TryGetValue(example.Schema, out string? property))
            {
                property = propertyOfSchema[example.Schema] = $"e{properties.Count}";
                properties[property] = ReferenceOrCopy(example.Schema);
            }

            replies.Add(new JsonObject { [property] = example.Value?.DeepClone() }.ToJsonString());
        }

        _inputs.Write($"{name}.jsonl", string.Join('\n', replies));
        string file = _inputs.Write($"{name}.json", WithOneOperation(document, properties).ToJsonString());
        (await _project.ImportAsync(file, name)).AssertSuccess();
    }

    public Task BuildAsync() => _project.BuildAsync("Replies");

    /// <summary>Gives the readings of the examples that were imported under this name.</summary>
    public async Task<Reading[]> ReadAsync(string name, IReadOnlyList<Example> examples)
    {
        string[] lines = await _project.RunAsync(name, _inputs.PathOf($"{name}.jsonl"));
        Assert.Equal(examples.Count, lines.Length);
        string lockFile = await File.ReadAllTextAsync(_project.PathOf($"{name}/keyway-import.lock"));
        JsonNode keysOfType = JsonNode.Parse(lockFile)!["names"]!["types"]!;
        return [.. examples.Zip(lines, (example, line) => ToReading(example, JsonNode.Parse(line)!, keysOfType))];
    }

    public void Dispose()
    {
        _project.Dispose();
        _inputs.Dispose();
    }

    private static Reading ToReading(Example example, JsonNode outcome, JsonNode keysOfType)
    {
        List<ReadCase> cases = [];
        foreach (JsonNode? found in outcome["cases"]?.AsArray() ?? [])
        {
            // The first step of a path is the example's property.
            string[] steps = ((string)found!["path"]!).Split('/')[2..];
            string type = (string)found["type"]!;

            // A key ends with the name of a schema or a branch, and then has the mode after a tab.
            IEnumerable<string> keys = keysOfType[type]?.AsArray().GetValues<string>() ?? [];
            string[] labels = [.. keys.Select(key => ReadCase.LabelOf(key.Split('\t')[0].Split('/', '|')[^1]))];
            cases.Add(new ReadCase(string.Concat(steps.Select(step => "/" + step)), type, labels));
        }

        JsonNode? written = outcome["written"]?.AsObject().SingleOrDefault().Value;
        return new Reading(example, (string?)outcome["error"], written, [.. cases]);
    }

    private static JsonNode ReferenceOrCopy(JsonNode schema) =>
        schema.Parent!.GetPath() switch
        {
            "$.components.schemas" => new JsonObject { ["$ref"] = "#/components/schemas/" + schema.GetPropertyName() },
            "$.definitions" => new JsonObject { ["$ref"] = "#/definitions/" + schema.GetPropertyName() },
            _ => schema.DeepClone(),
        };

    private static JsonObject WithOneOperation(JsonNode document, JsonObject properties)
    {
        var body = new JsonObject { ["schema"] = new JsonObject { ["properties"] = properties } };
        JsonObject response = document["swagger"] is null
            ? new JsonObject { ["content"] = new JsonObject { ["application/json"] = body } }
            : body;
        response["description"] = "The examples";
        var operation = new JsonObject { ["responses"] = new JsonObject { ["200"] = response } };

        JsonObject copy = document.DeepClone().AsObject();
        copy["paths"] = new JsonObject { ["/examples"] = new JsonObject { ["get"] = operation } };
        copy.Remove("webhooks");
        copy.Remove("security");
        return copy;
    }
}
