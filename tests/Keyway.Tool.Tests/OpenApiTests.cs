using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using static Keyway.Tool.Tests.Tools;

namespace Keyway.Tool.Tests;

public sealed class OpenApiTests
{
    [Fact]
    public async Task Random_values_satisfy_the_exported_schema_and_spoiled_ones_do_not()
    {
        string document = await ExportAsync(OwnAssembly, "Zoo", "openapi");
        JsonNode schemas = JsonNode.Parse(
            document.Replace("#/components/schemas/", "#/$defs/", StringComparison.Ordinal)
        )!["components"]!["schemas"]!;
        JsonSchema[] both =
        [
            .. ((string[])["Sample", "SampleInput"]).Select(name =>
                JsonSchema.FromText(
                    $$"""{ "$schema": "https://json-schema.org/draft/2020-12/schema", "$ref": "#/$defs/{{name}}", "$defs": {{schemas.ToJsonString()}} }"""
                )
            ),
        ];
        Sample.Random.Holds(300, sample =>
        {
            JsonObject json = JsonSerializer.SerializeToNode(sample, ZooJson.Default.Sample)!.AsObject();
            Assert.All(both, schema =>
                Assert.True(schema.Evaluate(JsonElement.Parse(json.ToJsonString())).IsValid, json.ToJsonString())
            );

            // No field but the opaque one may be an array of arrays.
            json[json.Select(field => field.Key).Except(["opaque"]).ElementAt((int)((ulong)sample.BigNumber % 20))] =
                new JsonArray(new JsonArray());
            Assert.False(both[0].Evaluate(JsonElement.Parse(json.ToJsonString())).IsValid, json.ToJsonString());
        });
    }

    [Fact]
    public async Task The_document_lists_a_tag_that_only_its_first_operation_has()
    {
        JsonNode document = await DocumentAsync(OwnAssembly, nameof(Lighthouse));

        AssertJson("""[{"name":"lamp"}]""", document["tags"]);
    }

    [Fact]
    public async Task Keyways_constraints_are_the_keywords_that_they_stand_for()
    {
        JsonNode document = await DocumentAsync(OwnAssembly, nameof(Lighthouse));

        AssertJson(
            """
            {
              "code": { "type": "string", "minLength": 1, "pattern": "^[a-z]+$" },
              "colours": { "type": "array", "items": { "type": "string" }, "minItems": 1, "maxItems": 3, "uniqueItems": true },
              "seconds": { "type": "number", "format": "double", "multipleOf": 0.5 }
            }
            """,
            document["components"]!["schemas"]![nameof(Flash)]!["properties"]
        );
    }

    [Fact]
    public async Task Operations_have_their_parameters_failures_links_and_security()
    {
        JsonNode create = (await DocumentAsync(Command.Built("Shop"), "Shop"))["paths"]!["/orders"]!["post"]!;
        AssertJson(
            """{"operationId":"orders.get","parameters":{"id":"$response.body#/id"}}""",
            create["responses"]!["201"]!["links"]!["Next"]
        );
        AssertJson(
            """{"$ref":"#/components/schemas/OutOfStock"}""",
            create["responses"]!["409"]!["content"]!["application/problem+json"]!["schema"]!["properties"]!["details"]
        );
        Assert.Equal("Places an order, and takes it out of stock.", (string?)create["summary"]);

        JsonNode change = (await DocumentAsync(OwnAssembly, "Library"))["paths"]!["/books/{book_id}"]!["put"]!;
        Assert.Equal(["path book_id True", "header If-Match True", "query notify False"], Parameters(change));
        AssertJson(
            """{"type":"object","required":["title"],"properties":{"title":{"type":"string"}}}""",
            change["requestBody"]!["content"]!["application/json"]!["schema"]
        );

        AssertJson(
            """[{"bearer":["keeper"]},{"bearer":["vet"]}]""",
            (await DocumentAsync(OwnAssembly, "Zoo"))["paths"]!["/feed"]!["post"]!["security"]
        );
    }

    [Fact]
    public async Task An_enum_that_travels_as_numbers_has_its_values_and_their_names() =>
        AssertJson(
            """{"type":"integer","format":"int32","enum":[0,1,2,3,4,5,6],"x-enum-varnames":["Sunday","Monday","Tuesday","Wednesday","Thursday","Friday","Saturday"]}""",
            (await DocumentAsync(OwnAssembly, "Zoo"))["components"]!["schemas"]!["DayOfWeek"]
        );

    [Fact]
    public async Task Flags_and_root_actions_are_marked_for_an_import()
    {
        JsonNode zoo = await DocumentAsync(OwnAssembly, "Zoo");
        JsonNode flags = zoo["components"]!["schemas"]!["TestsMap"]!;
        AssertJson(
            """[null,[1,1152921504606846976],["North","Beyond"],true]""",
            new JsonArray([
                .. ((string[])["enum", "x-enum-values", "x-enum-varnames", "x-enumFlags"]).Select(name =>
                    flags[name]?.DeepClone()
                ),
            ])
        );
        Assert.Equal(
            ["root", "root", null],
            zoo["paths"]!.AsObject().Select(path => (string?)path.Value!["post"]!["x-keyway"])
        );
    }

    [Fact]
    public async Task The_frameworks_own_document_has_in_a_body_only_what_travels_there()
    {
        await using Site site = await Site.StartAsync(
            services => services.AddLibrary().AddOpenApi(),
            app => app.MapSchema<Library>().MapOpenApi()
        );
        JsonNode paths = JsonNode.Parse(await site.Client.GetStringAsync("/openapi/v1.json"))!["paths"]!;
        JsonNode change = paths["/books/{book_id}"]!["put"]!;
        Assert.Equal(["path book_id True", "header If-Match True", "query notify False"], Parameters(change));
        AssertJson(
            """{"application/json":{"schema":{"type":"object","required":["title"],"properties":{"title":{"type":"string"}}}}}""",
            change["requestBody"]!["content"]
        );
        AssertJson(
            """{"type":"array","items":{"type":"string"}}""",
            paths["/books/{id}/tags"]!["patch"]!["requestBody"]!["content"]!["application/json"]!["schema"]
        );

        JsonNode review = paths["/books/{id}/reviews"]!["post"]!["requestBody"]!["content"]!["application/json"]![
            "schema"
        ]!;
        Assert.Equal(
            ["stars", "text"],
            review["allOf"]!.AsArray().SelectMany(part => part!["properties"]!.AsObject()).Select(field => field.Key)
        );
        AssertJson("""["stars"]""", review["required"]);
    }

    [Fact]
    public async Task Routes_that_differ_only_in_names_share_a_path()
    {
        JsonNode path = Assert
            .Single((await DocumentAsync(OwnAssembly, "Library"))["paths"]!.AsObject(), path =>
                path.Key is "/titles/{title}" or "/titles/{name}"
            )
            .Value!;
        Assert.Equal(Parameters(path["get"]!), Parameters(path["head"]!));
    }

    [Fact]
    public async Task Number_handling_leaves_other_members_as_they_are() =>
        Assert.Contains(
            "pairs: Comparison[];",
            await ExportAsync(OwnAssembly, "Library", "typescript"),
            StringComparison.Ordinal
        );

    internal static IEnumerable<string> Parameters(JsonNode operation) =>
        operation["parameters"]
            ?.AsArray()
            .Select(parameter => $"{parameter!["in"]} {parameter["name"]} {(bool?)parameter["required"] ?? false}")
        ?? [];

    private static async Task<JsonNode> DocumentAsync(string assembly, string schema) =>
        JsonNode.Parse(await ExportAsync(assembly, schema, "openapi"))!;

    private static void AssertJson(string expected, JsonNode? actual) =>
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(expected), actual), actual?.ToJsonString());
}
