using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using Keyway.Shapes;

namespace Keyway.Tool.Tests;

/// <summary>Asks the library for shapes and JSON Schemas in the running process, without the tool.</summary>
public sealed class JsonSchemaTests
{
    private static readonly SchemaShapes ZooShapes = SchemaShapes.Of<Zoo>(new JsonSettings());
    private static readonly SchemaShapes KennelShapes = SchemaShapes.Of<Kennel>(new JsonSettings());

    [Fact]
    public void Random_values_satisfy_the_schemas_of_the_content_and_the_result()
    {
        JsonSchema content = Compile(ZooShapes, ZooShapes[Zoo.Echo].Content!);
        JsonSchema result = Compile(ZooShapes, ZooShapes[Zoo.Echo].Result!);
        Sample.Random.Holds(100, sample =>
        {
            JsonElement json = JsonSerializer.SerializeToElement(sample, ZooJson.Default.Sample);
            Assert.True(content.Evaluate(json).IsValid, json.ToString());
            Assert.True(result.Evaluate(json).IsValid, json.ToString());
        });
    }

    [Theory]
    [InlineData("big_number", "\"1\"")]
    [InlineData("exact", "1")]
    [InlineData("colour", "\"Green\"")]
    [InlineData("numbered", "7")]
    [InlineData("by_colour", """{ "Blue": 1 }""")]
    [InlineData("notes", "null")]
    [InlineData("page", """{ "items": [null], "next": null, "first": null, "pairs": null }""")]
    [InlineData("pet", """{ "kind": "cat", "tricks": [] }""")]
    [InlineData("then", """{ "name": "echo" }""")]
    public void A_result_with_one_wrong_field_fails(string field, string wrongValue)
    {
        JsonSchema result = Compile(ZooShapes, ZooShapes[Zoo.Echo].Result!);
        Sample.Random.Holds(3, sample =>
        {
            JsonObject json = JsonSerializer.SerializeToNode(sample, ZooJson.Default.Sample)!.AsObject();
            Assert.True(json.ContainsKey(field));
            json[field] = JsonNode.Parse(wrongValue);
            Assert.False(Accepts(result, json.ToJsonString()));
        });
    }

    [Theory]
    [InlineData("""{ "dogName": "Rex", "nights": 14 }""", true)]
    [InlineData("""{ "dogName": "Rex" }""", true)]
    [InlineData("""{ "nights": 1 }""", false)]
    [InlineData("""{ "dogName": "Rex", "nights": 15 }""", false)]
    [InlineData("""{ "dogName": "R" }""", false)]
    [InlineData("""{ "dogName": "Rex", "toys": ["ball", "rope", "bone"] }""", false)]
    public void A_content_is_held_to_its_validation_attributes(string json, bool isValid) =>
        Assert.Equal(isValid, Accepts(Compile(KennelShapes, KennelShapes[Kennel.Book].Content!), json));

    [Theory]
    [InlineData("9", true)]
    [InlineData("10", false)]
    public void The_content_field_has_the_attributes_of_the_parameter(string json, bool isValid)
    {
        JsonObject document = new JsonSchemaWriter(KennelShapes).WriteDocument(
            KennelShapes[Kennel.Watch].ContentField()!
        );
        Assert.Equal(isValid, Accepts(JsonSchema.FromText(document.ToJsonString()), json));
    }

    [Fact]
    public void A_field_with_a_default_is_still_required_in_a_result() =>
        Assert.False(Accepts(Compile(KennelShapes, KennelShapes[Kennel.Book].Result!), """{ "dogName": "Rex" }"""));

    [Fact]
    public void Failure_details_and_the_items_of_a_stream_have_shapes()
    {
        JsonSchema details = Compile(KennelShapes, Assert.Single(KennelShapes[Kennel.Book].Failures).Details!);
        Assert.True(Accepts(details, JsonSerializer.Serialize(new NoRoom(3), JsonSerializerOptions.Web)));
        Assert.False(Accepts(details, "{}"));

        Assert.Equal(new Shape.Nullable(new Shape.Scalar(ScalarKind.String)), KennelShapes[Kennel.Watch].Result);
    }

    [Fact]
    public void The_settings_decide_the_names_of_fields()
    {
        var options = new JsonSerializerOptions { PropertyNamingPolicy = JsonNamingPolicy.KebabCaseLower };
        SchemaShapes shapes = SchemaShapes.Of<Kennel>(new JsonSettings { SerializerOptions = options });
        JsonSchema result = Compile(shapes, shapes[Kennel.Book].Result!);

        Assert.True(Accepts(result, JsonSerializer.Serialize(new Stay("Rex"), options)));
        Assert.False(Accepts(result, JsonSerializer.Serialize(new Stay("Rex"), JsonSerializerOptions.Web)));
    }

    [Fact]
    public void The_asker_chooses_names_summaries_and_the_place_of_definitions()
    {
        var options = new ShapeOptions { ReservedNames = ["Stay"], SummaryOf = member => $"About {member.Name}." };
        SchemaShapes shapes = SchemaShapes.Of<Kennel>(new JsonSettings(), options);
        var writer = new JsonSchemaWriter(shapes, "#/types/");
        Shape result = shapes[Kennel.Book].Result!;

        Assert.Equal("""{"$ref":"#/types/TestsStay"}""", writer.Write(result).ToJsonString());

        // A document that stands alone has its own place for definitions, and only those that it needs.
        JsonObject document = writer.WriteDocument(result);
        Assert.Equal("#/$defs/TestsStay", (string?)document["$ref"]);
        Assert.Equal("About Stay.", (string?)Assert.Single(document["$defs"]!.AsObject()).Value!["description"]);
    }

    [Fact]
    public void An_action_in_process_is_left_out_and_a_type_without_a_shape_is_reported()
    {
        Assert.DoesNotContain(ZooShapes.Actions, shapes => shapes.Action.Method == "unlock");
        Assert.Equal(
            [new UndescribedType(typeof(Opaque), "Sample.Opaque", UndescribedReason.OwnConverter)],
            ZooShapes.Undescribed
        );
    }

    private static JsonSchema Compile(SchemaShapes shapes, Shape shape) =>
        JsonSchema.FromText(new JsonSchemaWriter(shapes).WriteDocument(shape).ToJsonString());

    private static bool Accepts(JsonSchema schema, string json) => schema.Evaluate(JsonElement.Parse(json)).IsValid;
}

[Schema]
public sealed partial class Kennel;

[Path<Kennel>]
public interface IKennelDesk
{
    [Failure<NoRoom>("no_room")]
    Task<Stay> Book(Stay stay);

    IAsyncEnumerable<string?> Watch([Range(1, 9)] int pen);
}

public sealed record Stay(
    [StringLength(20, MinimumLength = 2)] string DogName,
    [Range(1, 14)] int Nights = 1,
    [MaxLength(2)] string[]? Toys = null
);

public sealed record NoRoom(int FreeInDays);
