using System.Text.Json.Nodes;
using Microsoft.OpenApi;
using Microsoft.OpenApi.YamlReader;
using SharpYaml;
using SharpYaml.Events;
using SharpYaml.Serialization;

namespace Keyway.Tool.Import;

/// <summary>
/// Converts YAML to JSON. SharpYaml and Microsoft.OpenApi do the work; this class adds a limit on depth, merge keys
/// (<c>&lt;&lt;: *defaults</c>), and the rule that the values of a string enum stay text.
/// </summary>
internal static class YamlToJson
{
    private const string MergeKey = "<<";

    public static JsonNode? Convert(string yaml, int mostDepth)
    {
        CheckDepth(yaml, mostDepth);
        var stream = new YamlStream();
        stream.Load(new StringReader(yaml));

        // A YAML alias (*name) makes one node appear in several places, or within itself. The set keeps the walk from
        // visiting a node again and again.
        HashSet<YamlNode> visited = new(ReferenceEqualityComparer.Instance);
        foreach (YamlDocument document in stream.Documents)
        {
            QuoteStringEnums(document.RootNode, visited);
        }

        if (yaml.AsSpan().ContainsAny('\u00A0', '\u202F'))
        {
            IEnumerable<YamlNode> nodes = stream.Documents.Select(document => document.RootNode).Concat(visited);
            foreach (var (key, value) in nodes.OfType<YamlMappingNode>().SelectMany(map => map.Children))
            {
                InvisibleCharacters.Check(key, value);
            }
        }

        YamlConverter.MaxDepth = (uint)mostDepth;
        JsonNode[] documents = [.. stream.Documents.Where(HasContent).Select(document => document.ToJsonNode())];
        if (documents.Length > 1)
        {
            throw new InvalidOperationException("It holds several YAML documents.");
        }

        return CleanCopy(documents.FirstOrDefault());
    }

    private static bool HasContent(YamlDocument document) =>
        document.RootNode is not YamlScalarNode { Value: null or "" };

    /// <summary>Loading recurses and could overflow the stack, so the flat list of events is checked first.</summary>
    private static void CheckDepth(string yaml, int mostDepth)
    {
        IParser events = Parser.CreateParser(new StringReader(yaml));
        int depth = 0;
        while (events.MoveNext())
        {
            depth += events.Current switch
            {
                MappingStart or SequenceStart => 1,
                MappingEnd or SequenceEnd => -1,
                _ => 0,
            };
            if (depth > mostDepth)
            {
                string message = $"It nests deeper than {mostDepth} levels.";
                throw new YamlException(events.Current!.Start, events.Current.End, message);
            }
        }
    }

    /// <summary>The values of a string enum are text even with no quotes, so that 007 does not become 7.</summary>
    private static void QuoteStringEnums(YamlNode node, HashSet<YamlNode> visited)
    {
        foreach (YamlScalarNode value in StringEnumValues(node))
        {
            bool isNull = value.Value is "null" or "~" or "";
            if (!isNull)
            {
                value.Style = ScalarStyle.DoubleQuoted;
            }
        }

        foreach (YamlNode child in ChildrenOf(node))
        {
            if (visited.Add(child))
            {
                QuoteStringEnums(child, visited);
            }
        }
    }

    private static IEnumerable<YamlScalarNode> StringEnumValues(YamlNode node)
    {
        if (node is not YamlMappingNode schema || MemberOf(schema, "type") is not YamlScalarNode { Value: "string" })
        {
            return [];
        }

        return MemberOf(schema, "enum") is YamlSequenceNode values ? values.Children.OfType<YamlScalarNode>() : [];
    }

    private static YamlNode? MemberOf(YamlMappingNode map, string key) =>
        map.Children.TryGetValue(new YamlScalarNode(key), out YamlNode? member) ? member : null;

    private static IEnumerable<YamlNode> ChildrenOf(YamlNode node) =>
        node switch
        {
            YamlMappingNode map => map.Children.Values,
            YamlSequenceNode list => list.Children,
            _ => [],
        };

    /// <summary>
    /// Copies a value and applies its merge keys. Microsoft.OpenApi represents null by a special node, which the copy
    /// replaces with a real null.
    /// </summary>
    private static JsonNode? CleanCopy(JsonNode? node) =>
        node switch
        {
            null => null,
            JsonObject members => CleanCopyOfObject(members),
            JsonArray items => new JsonArray([.. items.Select(CleanCopy)]),
            _ when node.IsJsonNullSentinel() => null,
            _ => node.DeepClone(),
        };

    private static JsonObject CleanCopyOfObject(JsonObject members)
    {
        var copy = new JsonObject();
        foreach (var (key, value) in members)
        {
            if (key != MergeKey)
            {
                copy.Add(key, CleanCopy(value));
            }
        }

        // In YAML, "<<: *defaults" adds the members of another object, or of a list of objects. If names clash, the
        // object's own member wins, and after that the first in the list.
        JsonNode?[] toMerge = members[MergeKey] is JsonArray several ? [.. several] : [members[MergeKey]];
        foreach (JsonObject merged in toMerge.Select(CleanCopy).OfType<JsonObject>())
        {
            foreach (var (key, value) in merged)
            {
                copy.TryAdd(key, value?.DeepClone());
            }
        }

        return copy;
    }
}
