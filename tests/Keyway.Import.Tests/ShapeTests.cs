using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using KennelApi;

namespace Keyway.Import.Tests;

/// <summary>The types that Documents/Kennel.yaml gives, as JSON.</summary>
public sealed class ShapeTests
{
    private static readonly MessageSerializer<KennelWebhooks> Strict = new(),
        Lenient = new(settings: new() { Lenient = true });

    [Fact]
    public void Enum_values_that_differ_only_in_sign_are_apart_and_unlisted_ones_are_kept()
    {
        Assert.Equal(
            ["+1", "-1", "id", "-id"],
            [Reaction.Plus1.Value, Reaction.Minus1.Value, OwnersCompareSort.Id.Value, OwnersCompareSort.MinusId.Value]
        );
        Assert.Equal(Reaction.Minus1, RoundTrip("""{"reaction":"-1"}""").Reaction);
        Assert.Equal(new Reaction("rocket"), RoundTrip("""{"reaction":"rocket"}""").Reaction);
    }

    [Fact]
    public void Required_and_nullable_are_kept()
    {
        Assert.Equal(
            ["Id required", "Name required", "PartnerId required nullable", "Friends nullable"],
            typeof(Owner)
                .GetProperties()
                .Select(property =>
                    property.Name
                    + (
                        property.IsDefined(typeof(System.Runtime.CompilerServices.RequiredMemberAttribute))
                            ? " required"
                            : ""
                    )
                    + (
                        new NullabilityInfoContext().Create(property).ReadState == NullabilityState.Nullable
                            ? " nullable"
                            : ""
                    )
                )
        );
        Assert.Null(RoundTrip("""{"owner":{"id":1,"name":"a","partner_id":null}}""").Owner!.PartnerId);
        Assert.Contains(
            "owner.name is null",
            Fault("""{"owner":{"id":1,"name":null,"partner_id":2}}"""),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_missing_required_field_is_refused_unless_the_settings_are_lenient()
    {
        const string Json = """{"owner":{"id":1},"at":1700000000}""";
        Assert.Contains("owner.name is missing", Fault(Json), StringComparison.Ordinal);
        Everything read = Read(Lenient, Json);
        Assert.Equal((1, new DateTimeOffset(2023, 11, 14, 22, 13, 20, default)), (read.Owner!.Id, read.At));
        Assert.Equal(read.At, Read(Lenient, """{"at":"2023-11-14 22:13:20"}""").At);
    }

    [Fact]
    public void A_field_that_only_responses_have_is_not_asked_of_requests() =>
        Assert.Equal(
            (typeof(long), typeof(long?)),
            (
                typeof(LegacyApi.Thing).GetProperty("Id")!.PropertyType,
                typeof(LegacyApi.ThingInput).GetProperty("Id")!.PropertyType
            )
        );

    [Theory]
    [InlineData("""{"labels":"2026-02-03"}""", typeof(DateOnly))]
    [InlineData("""{"labels":"soon"}""", typeof(string))]
    [InlineData("""{"labels":["a"]}""", typeof(string[]))]
    [InlineData("""{"labels":[{"r":1}]}""", typeof(Colour[]))]
    [InlineData("""{"expression":1.5}""", typeof(double))]
    [InlineData("""{"expression":{"sum":1}}""", typeof(Sum))]
    [InlineData("""{"expression":{"sum":{"sum":1},"factor":2}}""", typeof(Product))]
    [InlineData("""{"vehicle":{"type":"Van","cages":2}}""", typeof(Van))]
    [InlineData("""{"vehicle":{"type":"Sledge"}}""", typeof(VehicleBase))]
    public void A_union_is_the_case_that_fits_best(string json, Type expected) =>
        Assert.IsType(
            expected,
            new[] { RoundTrip(json) }
                .SelectMany(read => new Union?[] { read.Labels, read.Expression, read.Vehicle })
                .OfType<Union>()
                .Single()
                .Value
        );

    [Fact]
    public void A_discriminator_picks_the_case_and_is_written_for_it()
    {
        Pet dog = new Dog { Name = "a", Tricks = ["sit"] };
        Assert.Equal("""{"kind":"dog","name":"a","tricks":["sit"]}""", JsonSerializer.Serialize(dog));
        Assert.Equal(
            "9",
            JsonSerializer
                .Deserialize<Pet>("""{"name":"a","tricks":[],"lives":9,"kind":"kitten"}""")!
                .Match(cat => $"{cat.Lives}", dog => "dog")
        );
        Assert.Contains(
            "Cat, whose kind is cat or kitten",
            Assert
                .Throws<JsonException>(() => JsonSerializer.Deserialize<Pet>("""{"name":"a","kind":"fish"}"""))
                .Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_value_that_is_no_case_is_refused_with_its_place()
    {
        Assert.Contains(
            "content.labels was refused: It is none of the cases of Labels",
            Fault("""{"labels":7}"""),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "content.vehicle was refused: It is no Van at .cages",
            Fault("""{"vehicle":{"type":"Van","cages":"many"}}"""),
            StringComparison.Ordinal
        );

        // Trying both object cases at each level would never end.
        Assert.Contains(
            "content.expression was refused",
            Fault(
                $"{{\"expression\":{string.Concat(Enumerable.Repeat("{\"factor\":1,\"sum\":", 60))}true{new string('}', 61)}"
            ),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Formats_maps_recursion_and_names_that_differ_in_case_survive()
    {
        Everything read = RoundTrip(
            """
            {"scores":{"a":1.10},"open":{"known":"k","other":[1]},"at":"2026-02-03T04:05:06+01:00","day":"2026-02-03","bytes":"AQI=","anything":{"a":null},
             "id":"00000000-0000-0000-0000-000000000001","ID":7,"owner":{"id":1,"name":"a","partner_id":2,"friends":[{"id":2,"name":"b","partner_id":1}]}}
            """
        );
        Assert.Equal(
            (1.10m, TimeSpan.FromHours(1), new DateOnly(2026, 2, 3), 2, 7L),
            (read.Scores!["a"], read.At!.Value.Offset, read.Day!.Value, (int)read.Bytes![1], read.Id2!.Value)
        );
        Assert.Equal(("b", "other"), (read.Owner!.Friends![0].Name, read.Open!.AdditionalProperties!.Keys.Single()));
    }

    [Fact]
    public void One_shape_is_one_type() =>
        Assert.Same(
            typeof(Everything).GetProperty("Here")!.PropertyType,
            typeof(Everything).GetProperty("There")!.PropertyType
        );

    [Fact]
    public void Links_take_their_content_from_the_result_where_it_fits()
    {
        var alone = new Owner
        {
            Id = 1,
            Name = "a",
            PartnerId = null,
        };
        Owner paired = alone with { PartnerId = 2, Friends = [alone with { Id = 3 }] };
        Assert.Equal(
            [null, null, 2, 3],
            new[] { alone, paired }.SelectMany(owner =>
                new[]
                {
                    Kennel.Owners.Get.PartnerFrom(owner)?.Content,
                    Kennel.Owners.Get.FirstFriendFrom(owner)?.Content,
                }
            )
        );
        Assert.Equal(
            new OwnersCompareRequest
            {
                Base = "a",
                Head = "7",
                Depth = 3,
            },
            Kennel.Owners.Get.VersusFrom(alone, request: 7).Content
        );
        Assert.Equal(
            new OwnersCompareRequest { Base = "a", Head = "b" },
            Kennel.Owners.Get.AgainstFrom(alone, head: "b").Content
        );

        Assert.Same(Kennel.Owners.Get, Kennel.Owners.Get.Astray);
        Assert.Equal(
            ["Astray", "Mistyped"],
            Kennel.Owners.Get.Links.Where(link => link.From is null).Select(link => link.Name)
        );
    }

    [Fact]
    public void Hostile_text_stays_text()
    {
        Assert.DoesNotContain(typeof(HostileApi.Hostile).Assembly.GetTypes(), type => type.Name == "Injected");
        Assert.Equal(
            ["", " ", "\"", "\\", "\n", "Value", "value", "😀", "1", "C#", "C++", "ToString"],
            typeof(HostileApi.EscapeValue)
                .GetProperties(BindingFlags.Public | BindingFlags.Static)
                .Select(property => property.GetValue(null)!.ToString())
        );

        const string Json =
            """{"Escape":"a","\"]\n{":"\\","":{"task":"t"},"$ref":{"c":"c"},"名前":"System","loop":[[]],"ping":7}""";
        Assert.True(
            JsonNode.DeepEquals(
                JsonNode.Parse(Json),
                JsonSerializer.SerializeToNode(JsonSerializer.Deserialize<HostileApi.Escape>(Json))
            )
        );
        Assert.Equal(6, SchemaInfo.Of<HostileApi.Hostile>().Actions.Count);
    }

    private static Everything Read(MessageSerializer<KennelWebhooks> serializer, string json) =>
        (
            (KennelWebhooksMessage.Barked)serializer.Read($$"""{"name":"barked","content":{{json}}}""").GetMessage()
        ).Content;

    private static string Fault(string json) =>
        Assert.Throws<InvalidContentException>(() => Read(Strict, json)).Message;

    private static Everything RoundTrip(string json)
    {
        Everything read = Read(Strict, json);
        JsonNode? written = JsonSerializer.SerializeToNode(read);
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(json), written), written!.ToJsonString());
        return read;
    }
}
