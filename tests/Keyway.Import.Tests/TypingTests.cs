using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using NurseryApi;

namespace Keyway.Import.Tests;

/// <summary>Documents/Nursery.yaml, which has conditions, constraints, and types that need a good name.</summary>
public sealed class TypingTests
{
    [Fact]
    public void Properties_under_a_condition_are_kept()
    {
        const string Json = """
            {"pay":"bank","channel":"shop","last4":"1234","proof":7,"step":"d","iban":"X","paid":true,
             "address":{"street":"High","zip":"N1"}}
            """;

        OrdersPlaceRequest order = ReadOrder(Json);

        Assert.Equal(("1234", "X", "N1", "d"), (order.Last4, order.Iban, order.Address!.Zip, order.Step));
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(Json), JsonSerializer.SerializeToNode(order)));
        Assert.Null(ReadOrder("{}").Last4);
    }

    [Theory]
    [InlineData("""{"count":5,"limit":6,"weights":[0.5]}""")]
    [InlineData("""{"count":"5","limit":"6","weights":["0.5"]}""")]
    public void A_number_that_may_be_quoted_is_a_number(string json)
    {
        OrdersPlaceRequest order = ReadOrder(json);

        Assert.Equal<(int?, long?, double)>((5, 6, 0.5), (order.Count, order.Limit.Value, order.Weights![0]));
    }

    [Fact]
    public void Titled_integers_are_an_enum_that_keeps_other_numbers()
    {
        Garden garden = JsonSerializer.Deserialize<Garden>("""{"light":9,"shade":1,"size":1}""")!;

        Assert.Equal(((Light)9, Light.HalfShade, GardenSize.Small), (garden.Light, garden.Shade, garden.Size));
        Assert.Equal(2, (long)Light.Sun);
    }

    [Theory]
    [InlineData("Shed", "Shed")]
    [InlineData("Keeper", "GardenKeeper")]
    [InlineData("FrontGate", "GardenGate")]
    [InlineData("BackGate", "GardenGate")]
    [InlineData("Houses", "GardenHouse[]")]
    [InlineData("Cookies", "GardenCookie[]")]
    [InlineData("Children", "GardenChild[]")]
    [InlineData("Data", "GardenDataItem[]")]
    public void A_type_is_named_after_its_own_place(string property, string type) =>
        Assert.Equal(type, typeof(Garden).GetProperty(property)!.PropertyType.Name);

    [Fact]
    public void A_long_name_loses_whole_words_from_its_middle() =>
        Assert.Equal(
            "GardenTheExtraordinarilyLengthyOfUnderneathTheHerbaceousBorders",
            typeof(Garden).GetProperties()[^1].PropertyType.Name
        );

    [Fact]
    public void A_body_and_an_envelope_are_named_after_their_operation() =>
        Assert.Equal(
            [typeof(DigBedBody), typeof(RakeBedBody), typeof(OrdersPlaceParameters)],
            [Nursery.Beds.DigBed.ContentType, Nursery.Beds.RakeBed.ContentType, Nursery.Orders.Place.ContentType]
        );

    [Theory]
    [InlineData("""{"name":"😀😀😀","code":"12","height":9000000000,"share":0.1,"price":0.07,"pots":4}""", null)]
    [InlineData("""{"code":null,"tags":["a","b"],"notes":{"a":"b"}}""", null)]
    [InlineData("""{"name":""}""", "name")]
    [InlineData("""{"name":"rose"}""", "name")]
    [InlineData("""{"code":"12\n"}""", "code")]
    [InlineData("""{"height":-1}""", "height")]
    [InlineData("""{"share":0}""", "share")]
    [InlineData("""{"price":0.075}""", "price")]
    [InlineData("""{"pots":5}""", "pots")]
    [InlineData("""{"tags":["a","b","c"]}""", "tags")]
    [InlineData("""{"tags":["a","a"]}""", "tags")]
    [InlineData("""{"notes":{}}""", "notes")]
    public async Task Validation_holds_a_body_to_its_constraints(string json, string? field)
    {
        var content = new PlantsAddRequest { Body = JsonSerializer.Deserialize<Plant>(json)! };

        string[] faults = await FaultsAsync(new NurseryMessage.Plants.Add(content));

        Assert.Equal(field is null ? [] : ["body." + field], faults);
    }

    [Fact]
    public async Task Validation_holds_a_parameter_to_its_constraints()
    {
        Assert.Equal(["batch"], await FaultsAsync(new NurseryMessage.Plants.Add(new() { Batch = 10, Body = new() })));
        Assert.Equal([""], await FaultsAsync(new NurseryMessage.Plants.Get("long")));
    }

    [Fact]
    public async Task A_reply_that_breaks_a_constraint_is_read()
    {
        await using Mirror<Nursery> nursery = await new Mirror<Nursery>
        {
            Answer = () => new Plant { Name = "chrysanthemum" },
        }.StartAsync();

        Assert.Equal("chrysanthemum", (await nursery.Client.SendAsync(Nursery.Plants.Get, "abc")).Name);
    }

    [Fact]
    public void A_stream_with_no_schema_has_items_of_any_JSON() =>
        Assert.Equal(typeof(JsonElement), Nursery.Plants.Watch.ItemType);

    [Fact]
    public void Two_webhooks_that_would_be_one_action_get_two_names() =>
        Assert.Equal(
            ("plant.sold", "plant.sold.post"),
            (NurseryWebhooks.Plant.Sold.Name, NurseryWebhooks.Plant.SoldPost.Name)
        );

    private static OrdersPlaceRequest ReadOrder(string body)
    {
        byte[] json = Encoding.UTF8.GetBytes($$$"""{"name":"orders.place","content":{"body":{{{body}}}}}""");
        Message<Nursery> message = new MessageSerializer<Nursery>(MessageFormat.Default, new()).Read(json).GetMessage();
        return Assert.IsType<NurseryMessage.Orders.Place>(message).Content.Body!;
    }

    private static async Task<string[]> FaultsAsync(Message<Nursery> message)
    {
        var services = new ServiceCollection();
        services.AddPartialDispatcher<Nursery>((_, _) => new(new Plant()), nursery => nursery.UseValidation());
        await using ServiceProvider provider = services.BuildServiceProvider();
        try
        {
            await provider.GetRequiredService<Dispatcher<Nursery>>().SendAsync(message);
            return [];
        }
        catch (InvalidContentException invalid)
        {
            return [.. invalid.Errors.Keys];
        }
    }
}
