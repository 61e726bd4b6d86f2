using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Unicode;
using Microsoft.OpenApi;
using Microsoft.OpenApi.YamlReader;
using SharpYaml;
using SharpYaml.Events;
using SharpYaml.Serialization;

namespace Keyway.Tool.Import;

/// <summary>Turns a file's bytes into JSON, whether they are JSON or YAML, in UTF-8, UTF-16 or UTF-32.</summary>
internal static class DocumentText
{
    public const int MostBytes = 128 << 20;
    private const int MostDepth = 200;

    public static JsonNode? Parse(byte[] bytes, string label)
    {
        ReadOnlySpan<byte> text = JsonText.AsPlainUtf8(bytes);
        if (!Utf8.IsValid(text))
        {
            Utf8.ToUtf16(text, new char[text.Length], out int valid, out _, replaceInvalidSequences: false);
            throw new ToolException($"{label}, line {JsonText.CountLines(text[..valid]) + 1}: {JsonText.NotUtf8}");
        }

        try
        {
            bool mustBeJson =
                label.EndsWith(".json", StringComparison.OrdinalIgnoreCase) && !text.TrimStart(" \t\r\n"u8).IsEmpty;
            return mustBeJson || IsJson(text) ? ParseJson(text) : ParseYaml(Encoding.UTF8.GetString(text));
        }
        catch (JsonException exception)
        {
            throw new ToolException(
                $"{label}{(exception.LineNumber is { } line ? $", line {line + 1}" : "")}: It is not valid JSON. {JsonText.Reason(exception)}"
            );
        }
        catch (YamlException exception)
        {
            throw new ToolException(
                $"{label}, line {exception.Start.Line + 1}: It is not valid YAML. {exception.Message.Split("): ", 2)[^1]}"
            );
        }
        catch (Exception exception)
            when (exception
                    is OpenApiException
                        or ArgumentException
                        or InvalidOperationException
                        or InvalidCastException
                        or NotSupportedException
            )
        {
            throw new ToolException($"{label}: It cannot be read. {exception.Message}");
        }
    }

    // YAML in braces seldom quotes its first key.
    private static bool IsJson(ReadOnlySpan<byte> text) =>
        text.TrimStart(" \t\r\n"u8) is [(byte)'{', .. var rest]
        && rest.TrimStart(" \t\r\n"u8) is [(byte)'"' or (byte)'/', ..];

    private static JsonNode? ParseJson(ReadOnlySpan<byte> text) =>
        JsonNode.Parse(
            text,
            documentOptions: new()
            {
                MaxDepth = MostDepth,
                AllowTrailingCommas = true,
                CommentHandling = JsonCommentHandling.Skip,
                AllowDuplicateProperties = false,
            }
        );

    private static JsonNode? ParseYaml(string text)
    {
        // Loading recurses, so the depth is checked on the flat events first.
        IParser events = Parser.CreateParser(new StringReader(text));
        for (int depth = 0; events.MoveNext(); )
        {
            depth +=
                events.Current is MappingStart or SequenceStart ? 1
                : events.Current is MappingEnd or SequenceEnd ? -1
                : 0;
            if (depth > MostDepth)
            {
                throw new YamlException(
                    events.Current!.Start,
                    events.Current.End,
                    $"It nests deeper than {MostDepth} levels."
                );
            }
        }

        var stream = new YamlStream();
        stream.Load(new StringReader(text));
        HashSet<YamlNode> seen = new(ReferenceEqualityComparer.Instance);
        stream.Documents.ToList().ForEach(document => KeepSpelling(document.RootNode, seen));
        YamlConverter.MaxDepth = MostDepth;
        JsonNode[] documents =
        [
            .. stream
                .Documents.Where(document => document.RootNode is not YamlScalarNode { Value: null or "" })
                .Select(document => document.ToJsonNode()),
        ];
        return documents.Length > 1
            ? throw new InvalidOperationException("It holds several YAML documents.")
            : Plain(documents.FirstOrDefault());
    }

    /// <summary>The values of an enum of strings are text even with no quotes, so that 007 does not become 7.</summary>
    private static void KeepSpelling(YamlNode node, HashSet<YamlNode> seen)
    {
        if (
            node is YamlMappingNode map
            && Member("type") is YamlScalarNode { Value: "string" }
            && Member("enum") is YamlSequenceNode values
        )
        {
            values
                .Children.OfType<YamlScalarNode>()
                .Where(value => value.Value is not ("null" or "~" or ""))
                .ToList()
                .ForEach(value => value.Style = ScalarStyle.DoubleQuoted);
        }

        foreach (
            YamlNode child in (
                (node as YamlMappingNode)?.Children.Values ?? (node as YamlSequenceNode)?.Children ?? []
            ).Where(seen.Add)
        )
        {
            KeepSpelling(child, seen);
        }

        YamlNode? Member(string key) =>
            map.Children.TryGetValue(new YamlScalarNode(key), out YamlNode? member) ? member : null;
    }

    /// <summary>Applies merge keys, and puts real nulls for the reader's stand-in.</summary>
    private static JsonNode? Plain(JsonNode? node)
    {
        if (node is not JsonObject members)
        {
            return node is JsonArray items ? new JsonArray([.. items.Select(Plain)])
                : node is null || node.IsJsonNullSentinel() ? null
                : node.DeepClone();
        }

        var plain = new JsonObject(
            members
                .Where(member => member.Key != "<<")
                .Select(member => KeyValuePair.Create(member.Key, Plain(member.Value)))
        );
        foreach (
            JsonObject merged in (members["<<"] is JsonArray several ? [.. several] : new[] { members["<<"] })
                .Select(Plain)
                .OfType<JsonObject>()
        )
        {
            foreach (var (key, value) in merged)
            {
                plain.TryAdd(key, value?.DeepClone());
            }
        }

        return plain;
    }
}
