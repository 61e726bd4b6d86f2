using System.Text.Json;
using System.Text.Json.Nodes;

namespace Keyway.CSharp15.Tests;

public sealed class JsonTests
{
    private static readonly MessageSerializer<Farm> Strict = new();
    private static readonly MessageSerializer<Farm> Lenient = new(MessageFormat.Default, new() { Lenient = true });
    private static readonly MessageSerializer<NativeFarm> Generated = new();

    [Fact]
    public void A_union_is_read_as_its_case_and_written_as_that_case_alone()
    {
        const string Json = """{"name":"pet","content":{"name":"Rex","bath":1}}""";
        var rex = new Dog("Rex", DayOfWeek.Monday);

        Assert.Equal(rex, Assert.IsType<FarmMessage.Pet>(Strict.Read(Json).GetMessage()).Content.Value);
        Assert.Equal(Json, Strict.Write(new FarmMessage.Pet(rex)));
    }

    [Fact]
    public void A_closed_class_is_written_with_the_name_of_its_case()
    {
        const string Json = """{"name":"figure","content":{"$type":"Rhombus","side":2,"label":null}}""";

        Assert.Equal(new Rhombus(2), Assert.IsType<FarmMessage.Figure>(Strict.Read(Json).GetMessage()).Content);
        Assert.Equal(Json, Strict.Write(new FarmMessage.Figure(new Rhombus(2))));
    }

    [Theory]
    [InlineData("pet", """{"name":"Tom"}""")]
    [InlineData("pet", "null")]
    [InlineData("pets", """[{"name":"Tom"},{"name":"Rex","bath":1},"stray"]""")]
    [InlineData("fowls", """{"a":{"$type":"Hen","eggs":1},"b":{"$type":"Duck","eggs":1}}""")]
    [InlineData("animal", """{"name":"Tom"}""")]
    [InlineData("animal", """{"$type":"Wolf","name":"Grey"}""")]
    [InlineData("flock", "[]")]
    [InlineData("scores", "[1,null,true]")]
    [InlineData("several", "1")]
    [InlineData("several", "[1,2]")]
    [InlineData("found", "{}")]
    [InlineData("found", """{"$type":"Square","side":1,"label":"a"}""")]
    [InlineData("figures", """[{"$type":"Circle","radius":1,"drawn":2,"label":null}]""")]
    [InlineData("text", """{"$type":"Done","value":"a"}""")]
    [InlineData("text", """{"$type":"Mute","why":"a"}""")]
    [InlineData("numbers", """{"$type":"Batch","count":2}""")]
    [InlineData("light", """{"kind":"Dark"}""")]
    [InlineData("payment", """{"$type":"coins","cents":5}""")]
    [InlineData("handmade", "3")]
    [InlineData("handmade", """{"bird":"duck","eggs":3}""")]
    [InlineData("provided", """{"eggs":3}""")]
    [InlineData("provided", "true")]
    [InlineData("patch", "\"stray\"")]
    public void A_value_inside_another_comes_back_as_it_was_sent(string field, string json) =>
        Assert.All(ReadAndWrite(field, json), written => Assert.Equal(json, written));

    [Theory]
    [InlineData("pet", """{"$type":"Cat","name":"Tom"}""", """{"name":"Tom"}""")]
    [InlineData("pet", """{"name":"Rex","bath":1.0}""", """{"name":"Rex","bath":1}""")]
    [InlineData("several", "[1.0,2e0]", "[1,2]")]
    [InlineData("figures", """[{"radius":1.0}]""", """[{"$type":"Circle","radius":1,"drawn":null,"label":null}]""")]
    [InlineData("found", """{"radius":1}""", """{"$type":"Circle","radius":1,"drawn":null,"label":null}""")]
    [InlineData("light", """{"lumen":5}""", """{"kind":"Lit","lumen":5}""")]
    [InlineData("payment", """{"cents":5}""", """{"$type":"coins","cents":5}""")]
    [InlineData("converted", "1", "\"own 7\"")]
    public void Other_spellings_of_a_case_are_understood(string field, string sent, string understood) =>
        Assert.All(ReadAndWrite(field, sent), written => Assert.Equal(understood, written));

    [Theory]
    [InlineData("pet", "7", "$.content was refused: It is none of the cases of Pet: Cat; Dog; string.")]
    [InlineData("pet", "null", "$.content is null.")]
    [InlineData("pet", "{}", "It is no Cat")]
    [InlineData("pet", """{"value":{"name":"Tom"}}""", "It is no Cat")]
    [InlineData("pet", """{"$type":"Fish","name":"Tom"}""", "It is none of the cases of Pet")]
    [InlineData("pet", """{"name":"Rex","bath":9}""", "$.content.bath is not one of 0 for Sunday")]
    [InlineData("yard", """{"pet":{"name":"Rex","bath":9}}""", "$.content.pet.bath is not one of 0 for Sunday")]
    [InlineData("yard", """{"pets":[null]}""", "$.content.pets[0] is null (expected Pet).")]
    [InlineData("yard", """{"fowls":{"a":{"eggs":1}}}""", "It fits both Hen and Duck. Name its case in a \"$type\"")]
    [InlineData("yard", """{"flock":[{"eggs":1}]}""", "It fits both Hen[] and Duck[]")]
    [InlineData("yard", """{"light":{"lumen":"bright"}}""", "must specify a type discriminator")]
    [InlineData("yard", """{"numbers":{"$type":"Mute","why":"a"}}""", "Mute")]
    [InlineData("kennel", "{}", "Its field \"resident\" is missing")]
    [InlineData("figure", """{"side":1}""", "must specify a type discriminator")]
    [InlineData("figure", "{}", "must specify a type discriminator")]
    [InlineData("figure", """{"$type":"Circle"}""", "$.content.radius is missing")]
    [InlineData("figure", """{"radius":1,"drawn":9}""", "$.content.drawn is not one of 0 for Sunday")]
    public void A_value_that_is_not_exactly_one_case_is_bad_content(string action, string content, string problem)
    {
        ReadOutcome<Farm> outcome = Strict.Read($$"""{"name":"{{action}}","content":{{content}}}""");

        Assert.Contains(problem, Assert.IsType<InvalidContentException>(outcome.Invalid).Message);
    }

    [Fact]
    public void An_empty_union_is_not_written()
    {
        var error = Assert.Throws<InvalidOperationException>(() => Strict.Write(new FarmMessage.Pet(default)));

        Assert.StartsWith("A Pet that holds no value cannot be written.", error.Message);
    }

    [Fact]
    public void A_converter_in_the_options_replaces_ours()
    {
        JsonSerializerOptions options = new(JsonSerializerOptions.Web) { Converters = { new PetAsItsCase() } };
        var serializer = new MessageSerializer<Farm>(MessageFormat.Default, new() { SerializerOptions = options });

        Assert.Equal("\"Cat\"", ReadAndWrite(serializer, "pet", "1"));
    }

    [Theory]
    [InlineData("loop", "Ping is among its own cases")]
    [InlineData("drive", "Wheeled is abstract but not closed")]
    public void A_type_whose_cases_cannot_be_listed_is_the_programs_fault(string action, string reason)
    {
        var error = Assert.ThrowsAny<InvalidOperationException>(() =>
            new MessageSerializer<Mistakes>().Read($$"""{"name":"{{action}}","content":true}""")
        );

        Assert.Contains(reason, error.Message);
    }

    [Theory]
    [InlineData("pet", false, "Dog")]
    [InlineData("light", false, "Lit")]
    [InlineData("animal", true, "Dog")]
    public void A_case_that_the_context_lacks_is_the_programs_fault(string action, bool lenient, string missing)
    {
        var serializer = new MessageSerializer<Forgetful>(MessageFormat.Default, new() { Lenient = lenient });

        var error = Assert.ThrowsAny<InvalidOperationException>(() =>
            serializer.Read($$$"""{"name":"{{{action}}}","content":{"name":"Tom"}}""")
        );

        Assert.Contains($"[JsonSerializable(typeof({missing}))]", error.Message);
    }

    private static string[] ReadAndWrite(string field, string json) =>
        [ReadAndWrite(Strict, field, json), ReadAndWrite(Lenient, field, json), ReadAndWrite(Generated, field, json)];

    private static string ReadAndWrite<TSchema>(MessageSerializer<TSchema> serializer, string field, string json)
        where TSchema : ISchema<TSchema>
    {
        string sent = $$"""{"name":"yard","content":{"{{field}}":{{json}} } }""";
        string written = serializer.Write(serializer.Read(sent).GetMessage());
        return JsonNode.Parse(written)!["content"]![field]?.ToJsonString() ?? "null";
    }

    private sealed class PetAsItsCase : System.Text.Json.Serialization.JsonConverter<Pet>
    {
        public override Pet Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            new Cat("Tom");

        public override void Write(Utf8JsonWriter writer, Pet value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.Value!.GetType().Name);
    }
}
