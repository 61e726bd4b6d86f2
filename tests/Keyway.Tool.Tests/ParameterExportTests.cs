using System.Text.Json.Nodes;
using static Keyway.Tool.Tests.Tools;

namespace Keyway.Tool.Tests;

/// <summary>The exports describe an action's several parameters as they describe the properties of a record.</summary>
public sealed class ParameterExportTests
{
    private static readonly Lazy<Task<string>> Document = new(() =>
        ExportAsync(OwnAssembly, nameof(Storeroom), "openapi")
    );

    [Fact]
    public async Task Parameters_outside_the_body_keep_their_place_docs_and_rules()
    {
        JsonNode document = JsonNode.Parse(await Document.Value)!;

        JsonArray parameters = document["paths"]!["/move/{from}"]!["get"]!["parameters"]!.AsArray();

        Assert.Equal(
            [
                "from path True The shelf that has it.",
                "to query True The shelf that gets it.",
                "note query False Why it moves.",
            ],
            parameters.Select(each =>
                $"{each!["name"]} {each["in"]} {(bool?)each["required"] ?? false} {each["description"]}"
            )
        );
        Assert.Equal(9, (int)parameters[1]!["schema"]!["maximum"]!);
    }

    [Fact]
    public async Task The_body_is_a_type_that_is_named_after_its_action()
    {
        JsonNode document = JsonNode.Parse(await Document.Value)!;

        JsonNode content = document["components"]!["schemas"]!["StoreContent"]!;

        Assert.Equal("""["crate"]""", content["required"]!.ToJsonString());
        Assert.Equal("How many of `crate`.", (string?)content["properties"]!["count"]!["description"]);
    }

    [Fact]
    public async Task A_body_is_optional_if_all_parameters_have_defaults()
    {
        JsonNode paths = JsonNode.Parse(await Document.Value)!["paths"]!;

        Assert.True((bool?)paths["/store"]!["post"]!["requestBody"]!["required"]);
        Assert.NotEqual(true, (bool?)paths["/find"]!["post"]!["requestBody"]!["required"]);
    }

    [Fact]
    public async Task A_link_says_where_each_argument_comes_from()
    {
        JsonNode document = JsonNode.Parse(await Document.Value)!;

        JsonNode link = document["paths"]!["/locate"]!["post"]!["responses"]!["200"]!["links"]!["Next"]!;

        Assert.Equal(
            """{"from":"$response.body#/shelf","to":"$response.body#/neighbour"}""",
            link["parameters"]!.ToJsonString()
        );
    }
}
