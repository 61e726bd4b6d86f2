using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Keyway.Import.Tests;

/// <summary>
/// Follows a valid example through its schema, apart from the importer. It finds the declared members that were lost or
/// changed, and the unions that were read as a branch for which the example is not valid.
/// </summary>
internal sealed class ReadingCheck
{
    private readonly SchemaJudge _judge;
    private readonly HashSet<(string Path, string Label)> _validBranches = [];
    private readonly HashSet<(string Path, string Label)> _invalidBranches = [];
    private readonly HashSet<string> _faults = [];

    public ReadingCheck(SchemaJudge judge, Reading reading)
    {
        _judge = judge;
        if (reading.Error is { } error)
        {
            _faults.Add($"refused: {error}");
            return;
        }

        Walk(reading.Example.Schema, reading.Example.Value, reading.Written, path: "", visited: []);
        foreach (ReadCase found in reading.Cases)
        {
            if (found.Labels.Any(label => _validBranches.Contains((found.Path, label))))
            {
                RightCases++;
            }
            else if (found.IsUnknown || found.Labels.Any(label => _invalidBranches.Contains((found.Path, label))))
            {
                _faults.Add($"wrong case: {found.Path} is {found.Type}");
            }
        }
    }

    public IReadOnlyCollection<string> Faults => _faults;

    /// <summary>How many unions were read as a valid branch that has a name or a title to know it by.</summary>
    public int RightCases { get; }

    private static JsonNode[] ListIn(JsonNode schema, string keyword) =>
        [.. ((schema as JsonObject)?[keyword] as JsonArray)?.OfType<JsonNode>() ?? []];

    private static JsonNode[] BranchesOf(JsonNode schema) => [.. ListIn(schema, "oneOf"), .. ListIn(schema, "anyOf")];

    private static string? LabelOf(JsonNode branch) =>
        (SchemaJudge.NameIn(branch) ?? (string?)(branch as JsonObject)?["title"]) is { } name
            ? ReadCase.LabelOf(name)
            : null;

    /// <summary>A time may be spelled otherwise, and a <c>float</c> keeps only seven digits.</summary>
    private static bool IsSameScalar(JsonValue sent, JsonNode written)
    {
        if (JsonNode.DeepEquals(sent, written))
        {
            return true;
        }

        if (sent.GetValueKind() == JsonValueKind.Number && written.GetValueKind() == JsonValueKind.Number)
        {
            return sent.Deserialize<float>() == written.Deserialize<float>() && sent.Deserialize<double>() % 1 != 0;
        }

        return DateTimeOffset.TryParse(sent.ToString(), CultureInfo.InvariantCulture, out DateTimeOffset one)
            && DateTimeOffset.TryParse(written.ToString(), CultureInfo.InvariantCulture, out DateTimeOffset other)
            && (one - other).Duration() <= TimeSpan.FromTicks(1);
    }

    private void Walk(JsonNode schema, JsonNode? sent, JsonNode? written, string path, HashSet<JsonNode> visited)
    {
        // An optional member that is null is left out when it is written.
        if (sent is null || !visited.Add(schema))
        {
            return;
        }

        if (written is null || (sent is JsonValue scalar && !IsSameScalar(scalar, written)))
        {
            _faults.Add($"lost: {path}");
            return;
        }

        foreach (JsonNode part in ListIn(schema, "allOf").Append(_judge.TargetOf(schema)).OfType<JsonNode>())
        {
            Walk(part, sent, written, path, visited);
        }

        foreach (JsonNode branch in BranchesOf(schema))
        {
            if (!_judge.IsValid(branch, sent))
            {
                NoteInvalid(branch, path, visited: []);
                continue;
            }

            _validBranches.Add((path, LabelOf(branch) ?? ""));
            Walk(branch, sent, written, path, visited);
        }

        if (schema is JsonObject keywords)
        {
            WalkParts(keywords, sent, written, path);
        }
    }

    private void WalkParts(JsonObject schema, JsonNode sent, JsonNode written, string path)
    {
        foreach (var (name, member) in sent as JsonObject ?? [])
        {
            if ((schema["properties"]?[name] ?? schema["additionalProperties"] as JsonObject) is { } declared)
            {
                Walk(declared, member, (written as JsonObject)?[name], $"{path}/{name}", visited: []);
            }
        }

        if (sent is JsonArray items && schema["items"] is { } itemSchema)
        {
            foreach (var (index, item) in items.Index())
            {
                Walk(
                    itemSchema,
                    item,
                    (written as JsonArray)?.ElementAtOrDefault(index),
                    $"{path}/{index}",
                    visited: []
                );
            }
        }
    }

    private void NoteInvalid(JsonNode branch, string path, HashSet<JsonNode> visited)
    {
        if (LabelOf(branch) is { } label)
        {
            _invalidBranches.Add((path, label));
        }

        foreach (JsonNode inner in BranchesOf(_judge.TargetOf(branch) ?? branch).Where(visited.Add))
        {
            NoteInvalid(inner, path, visited);
        }
    }
}
