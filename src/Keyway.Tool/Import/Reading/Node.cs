using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Keyway.Tool.Import;

/// <summary>A value in a document, which knows its place. There is one for each place, so references that lead to the same place give the same node.</summary>
internal sealed class Node
{
    private static int s_count;
    private Dictionary<string, Node>? _children;

    /// <param name="json">The file's content.</param>
    /// <param name="file">Where it is from.</param>
    /// <param name="label">Its name in messages; empty for the main document.</param>
    public Node(JsonNode? json, Uri file, string label) => (Json, File, Key) = (json, file, label);

    private Node(JsonNode? json, Node parent, string key) =>
        (Json, File, Parent, Key) = (json, parent.File, parent, key);

    public int Id { get; } = Interlocked.Increment(ref s_count);

    public JsonNode? Json { get; }

    public Uri File { get; }

    public Node? Parent { get; }

    public string Key { get; }

    public string Place => Parent is null ? Key + "#" : Parent.Place + JsonPointer.Step(Key);

    /// <summary>The name of the main document's component that stands for this value of another file.</summary>
    public string? Alias { get; set; }

    /// <summary>The name that the document gives this value, if it is one of its reusable parts.</summary>
    public string? Name =>
        Alias
        ?? Parent switch
        {
            null => Key.Length > 0
                ? Path.GetFileNameWithoutExtension(File.LocalPath) is not "index" and var stem
                    ? stem
                    : Path.GetFileName(Path.GetDirectoryName(File.LocalPath))
                : null,
            { Key: "$defs" or "definitions", Parent: not { Key: "properties" } }
            or { Parent: { Key: "components", Parent.Parent: null } } => Key,
            { Parent: null, Key.Length: > 0 } when Parent["type"] is null && Parent["properties"] is null => Key,
            { Key: "parameters" or "responses", Parent.Parent: null } => Key,
            _ => null,
        };

    /// <summary>A string, or the spelling of a number or a boolean, which YAML makes of text that is not quoted.</summary>
    public string? Text =>
        Json is JsonValue value
            ? value.GetValueKind() == JsonValueKind.String
                ? value.GetValue<string>()
                : value.ToJsonString()
            : null;

    public bool IsTrue => Text == "true";

    public IEnumerable<Node> Members =>
        Json is JsonObject members ? members.Select(member => Child(member.Key, member.Value))
        : Json is null ? []
        : throw Fault("It must be an object.");

    public IEnumerable<Node> Items =>
        Json is JsonArray items ? items.Select((item, i) => Child(i.ToString(CultureInfo.InvariantCulture), item))
        : Json is null ? []
        : throw Fault("It must be a list.");

    public Node? this[string key] =>
        Json switch
        {
            JsonObject members => members.TryGetPropertyValue(key, out JsonNode? member) ? Child(key, member) : null,
            JsonArray items => int.TryParse(key, NumberStyles.None, CultureInfo.InvariantCulture, out int i)
            && i < items.Count
                ? Child(key, items[i])
                : null,
            _ => null,
        };

    public ToolException Fault(string cause) => new($"{Place}: {cause}");

    private Node Child(string key, JsonNode? json) =>
        (_children ??= []).TryGetValue(key, out Node? child) ? child : _children[key] = new(json, this, key);
}
