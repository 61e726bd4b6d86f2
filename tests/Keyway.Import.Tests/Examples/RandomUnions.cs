using System.Text.Json.Nodes;

namespace Keyway.Import.Tests;

/// <summary>
/// Makes a document of random unions, and values for them. The cases draw their members from a few names and types, so
/// that they overlap often. Not every value is valid.
/// </summary>
internal sealed class RandomUnions(int seed)
{
    private const int ValuesOfEachUnion = 30;

    private static readonly string[] ChoiceKeywords = ["oneOf", "anyOf"];
    private static readonly string[] MemberNames = ["a", "b", "c", "d"];

    // Each schema of a member, and then a value for it.
    private static readonly (string Schema, string Value)[] Members =
    [
        ("""{"type":"string"}""", "\"text\""),
        ("""{"type":"integer"}""", "7"),
        ("""{"type":"boolean"}""", "true"),
        ("""{"type":"string","enum":["red","green"]}""", "\"red\""),
        ("""{"type":"integer","enum":[10,20]}""", "20"),
        ("""{"type":"array","items":{"type":"integer"}}""", "[1,2]"),
        ("""{"type":"object","properties":{"x":{"type":"integer"}}}""", """{"x":1,"y":2}"""),
        ("""{"type":"object","properties":{"y":{"type":"integer"}}}""", """{"x":1,"y":2}"""),
    ];

    private readonly Random _random = new(seed);
    private readonly JsonObject _schemas = [];

    private enum TagKind
    {
        None,
        Text,
        Number,
        Boolean,
    }

    public JsonNode Document =>
        field ??= new JsonObject
        {
            ["openapi"] = "3.1.0",
            ["info"] = new JsonObject { ["title"] = "Unions", ["version"] = "1" },
            ["components"] = new JsonObject { ["schemas"] = _schemas },
        };

    public List<Example> Values { get; } = [];

    /// <summary>Values that would be valid, but for a tag that no case has.</summary>
    public List<Example> Strangers { get; } = [];

    public void AddUnion()
    {
        string name = $"U{_schemas.Count}";
        TagKind kind = Pick(Enum.GetValues<TagKind>());
        bool requiresTag = kind != TagKind.None && !OneIn(4);
        bool hasDiscriminator = requiresTag && OneIn(3);
        bool sharesTags = OneIn(3);
        int count = kind == TagKind.Boolean ? 2 : _random.Next(2, 5);
        JsonObject[] cases =
        [
            .. Enumerable.Range(0, count).Select(index => MakeCase(MakeTag(kind, index, sharesTags), requiresTag)),
        ];

        List<JsonNode> branches = [.. cases.Select((each, index) => NameOrTitle($"{name}Case{index}", each))];
        if (count > 2 && OneIn(2))
        {
            // An inner oneOf whose cases overlap would refuse a value for fitting twice, which a union does not do.
            string keyword = requiresTag && !sharesTags ? Pick(ChoiceKeywords) : "anyOf";
            JsonObject inner = Choice(keyword, branches[1..], hasDiscriminator && OneIn(2));
            branches = [branches[0], Name($"{name}Inner", inner)];
        }

        JsonObject union = Choice(Pick(ChoiceKeywords), branches, hasDiscriminator);
        _schemas[name] = union;
        for (int i = 0; i < ValuesOfEachUnion; i++)
        {
            JsonObject value = ValueFor(Pick(cases));
            foreach (var (member, other) in OneIn(2) ? ValueFor(Pick(cases)) : [])
            {
                value.TryAdd(member, other!.DeepClone());
            }

            Values.Add(new Example(name, union, value));
        }

        if (kind is TagKind.Text or TagKind.Number)
        {
            JsonObject stranger = ValueFor(cases[0]);
            stranger["kind"] = TagValue(kind, 99);
            Strangers.Add(new Example(name, union, stranger));
        }
    }

    private static JsonNode TagValue(TagKind kind, int index) =>
        kind switch
        {
            TagKind.Text => $"tag{index}",
            TagKind.Number => index,
            _ => index == 0,
        };

    private JsonObject MakeCase(JsonObject? tag, bool requiresTag)
    {
        var properties = new JsonObject();
        var required = new JsonArray();
        foreach (string member in MemberNames.Where(_ => OneIn(2)).DefaultIfEmpty("e"))
        {
            properties[member] = JsonNode.Parse(Pick(Members).Schema);
            if (OneIn(3))
            {
                required.Add(member);
            }
        }

        if (tag is not null)
        {
            properties["kind"] = tag;
        }

        if (requiresTag)
        {
            required.Add("kind");
        }

        var schema = new JsonObject
        {
            ["type"] = "object",
            ["properties"] = properties,
            ["required"] = required,
        };
        if (OneIn(4))
        {
            schema["additionalProperties"] = false;
        }

        return schema;
    }

    private JsonObject? MakeTag(TagKind kind, int index, bool sharesTags)
    {
        if (kind == TagKind.None)
        {
            return null;
        }

        if (OneIn(2))
        {
            return new JsonObject { ["const"] = TagValue(kind, index) };
        }

        // A second value may be the tag of another case too.
        var values = new JsonArray(TagValue(kind, index));
        if (kind != TagKind.Boolean && OneIn(2))
        {
            values.Add(TagValue(kind, index + (sharesTags ? 1 : 10)));
        }

        return new JsonObject { ["enum"] = values };
    }

    private JsonObject ValueFor(JsonObject schema)
    {
        var value = new JsonObject();
        string[] required = [.. schema["required"]!.AsArray().Select(name => (string)name!)];
        foreach (
            var (name, member) in schema["properties"]!
                .AsObject()
                .Where(each => required.Contains(each.Key) || !OneIn(3))
        )
        {
            value[name] =
                name == "kind"
                    ? (member!["const"] ?? Pick([.. member["enum"]!.AsArray()]))!.DeepClone()
                    : JsonNode.Parse(Members.First(each => each.Schema == member!.ToJsonString()).Value);
        }

        return value;
    }

    private static JsonObject Choice(string keyword, List<JsonNode> branches, bool hasDiscriminator)
    {
        var choice = new JsonObject { [keyword] = new JsonArray([.. branches]) };
        if (hasDiscriminator)
        {
            choice["discriminator"] = new JsonObject { ["propertyName"] = "kind" };
        }

        return choice;
    }

    private JsonObject NameOrTitle(string name, JsonObject schema)
    {
        if (OneIn(2))
        {
            return Name(name, schema);
        }

        schema["title"] = name;
        return schema;
    }

    private JsonObject Name(string name, JsonObject schema)
    {
        _schemas[name] = schema;
        return new JsonObject { ["$ref"] = $"#/components/schemas/{name}" };
    }

    private bool OneIn(int count) => _random.Next(count) == 0;

    private T Pick<T>(T[] options) => options[_random.Next(options.Length)];
}
