using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Keyway.Import.Tests;

/// <summary>Finds the examples of an OpenAPI document, and those that OpenAI keeps under <c>x-oaiMeta</c>.</summary>
internal static partial class DocumentExamples
{
    private const string JsonType = "application/json";

    public static List<Example> In(JsonNode document)
    {
        List<Example> examples = [];
        Visit(document, examples);
        return examples;
    }

    private static void Visit(JsonNode? node, List<Example> examples)
    {
        if (node is JsonArray items)
        {
            items.ToList().ForEach(item => Visit(item, examples));
        }

        if (node is not JsonObject owner)
        {
            return;
        }

        // The members of "properties" are names, and may be called "example" too.
        bool holdsNames = owner.Parent is JsonObject && owner.GetPropertyName() == "properties";
        foreach (var (key, value) in owner)
        {
            if (holdsNames || key is not ("example" or "examples" or "x-oaiMeta"))
            {
                Visit(value, examples);
                continue;
            }

            examples.AddRange(key == "x-oaiMeta" ? FromOpenAi(owner, value!) : FromKeyword(owner, key, value));
        }
    }

    /// <summary>The owner is a schema, or else has one, as a media type or a parameter does.</summary>
    private static IEnumerable<Example> FromKeyword(JsonObject owner, string keyword, JsonNode? value)
    {
        JsonNode schema = owner["schema"] ?? owner;
        IEnumerable<JsonNode?> values = (keyword, value) switch
        {
            ("examples", JsonArray list) => list,
            ("examples", JsonObject named) => named.Select(each =>
                each.Key.Contains('/') ? each.Value : each.Value?["value"]
            ),
            _ => [value],
        };

        // OpenAPI 2.0 can show a response that has no schema.
        if (keyword == "examples" && value is JsonObject && owner["schema"] is null)
        {
            return [];
        }

        return values.Select(each => new Example(owner.GetPath(), schema, ParseIfEmbedded(each, schema)));
    }

    /// <summary>The example of an object is sometimes a string of JSON.</summary>
    private static JsonNode? ParseIfEmbedded(JsonNode? value, JsonNode schema) =>
        value is JsonValue && schema["properties"] is not null ? TryParse(value.ToString()) ?? value : value;

    private static IEnumerable<Example> FromOpenAi(JsonObject owner, JsonNode meta)
    {
        if (owner["responses"] is not JsonObject responses)
        {
            return ValuesIn(meta["example"]?.ToString()).Select(value => new Example(owner.GetPath(), owner, value));
        }

        JsonNode? reply = responses.FirstOrDefault(response => response.Key.StartsWith('2')).Value?["content"];
        JsonNode? request = owner["requestBody"]?["content"]?[JsonType]?["schema"];
        List<Example> examples = [];
        foreach (JsonNode? shown in meta["examples"] as JsonArray ?? [meta["examples"]?.DeepClone()])
        {
            string? text = shown?["response"]?.ToString();
            bool isStream = shown?["title"]?.ToString().Contains("Stream", StringComparison.Ordinal) == true;
            Add((isStream ? reply?["text/event-stream"] : null)?["schema"] ?? reply?[JsonType]?["schema"], text);

            string curl = (shown?["request"] as JsonObject)?["curl"]?.ToString() ?? "";
            Add(request, CurlBody().Match(curl).Groups[1].Value);
        }

        return examples;

        void Add(JsonNode? schema, string? text)
        {
            if (schema is not null)
            {
                examples.AddRange(ValuesIn(text).Select(value => new Example(schema.GetPath(), schema, value)));
            }
        }
    }

    /// <summary>A text is one JSON value, or a stream with an object on some of its lines, or no JSON at all.</summary>
    private static IEnumerable<JsonNode> ValuesIn(string? text)
    {
        if (TryParse(text ?? "") is { } whole)
        {
            return [whole];
        }

        return StreamedObject().Matches(text ?? "").Select(line => TryParse(line.Groups[1].Value)).OfType<JsonNode>();
    }

    private static JsonNode? TryParse(string text)
    {
        try
        {
            return JsonNode.Parse(text, documentOptions: new() { AllowDuplicateProperties = false });
        }
        catch (JsonException)
        {
            return null;
        }
    }

    [GeneratedRegex(@"-d\s+'(\{.*\})'", RegexOptions.Singleline)]
    private static partial Regex CurlBody();

    [GeneratedRegex(@"^(?:data: )?(\{.*\})$", RegexOptions.Multiline)]
    private static partial Regex StreamedObject();
}
