using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using SharpYaml;
using SharpYaml.Serialization;

namespace Keyway.Import.Tests;

/// <summary>Reads a document in JSON or YAML, apart from the importer.</summary>
internal static partial class DocumentFile
{
    public static JsonNode Read(string path)
    {
        string text = File.ReadAllText(path);
        if (Path.GetExtension(path) == ".json")
        {
            return JsonNode.Parse(text)!;
        }

        var stream = new YamlStream();
        stream.Load(new StringReader(text));
        return ToJson(stream.Documents[0].RootNode)!;
    }

    private static JsonNode? ToJson(YamlNode node) =>
        node switch
        {
            YamlMappingNode map => new JsonObject(
                map.Children.Select(member =>
                    KeyValuePair.Create(((YamlScalarNode)member.Key).Value!, ToJson(member.Value))
                )
            ),
            YamlSequenceNode list => new JsonArray([.. list.Children.Select(ToJson)]),
            YamlScalarNode { Style: ScalarStyle.Plain, Value: null or "" or "~" } => null,
            YamlScalarNode { Style: ScalarStyle.Plain, Value: { } text } when JsonLiteral().IsMatch(text) =>
                JsonNode.Parse(text),
            _ => ((YamlScalarNode)node).Value,
        };

    [GeneratedRegex(@"^(null|true|false|-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?)\z")]
    private static partial Regex JsonLiteral();
}
