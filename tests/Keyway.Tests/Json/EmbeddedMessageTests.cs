using System.Text.Json;
using System.Text.Json.Serialization;

namespace Keyway.Tests;

public sealed partial class EmbeddedMessageTests
{
    private static readonly JsonSerializerOptions ByPath = new()
    {
        Converters = { new MessageJsonConverter(MessageFormat.PathAndMethod) },
    };

    [Fact]
    public async Task A_result_carries_its_follow_up_ready_to_send()
    {
        Dispatcher<Shop> shop = new ShopHandlers { Orders = new() }.ToDispatcher();
        string json = JsonSerializer.Serialize(await shop.SendAsync(Shop.Orders.List, 1), JsonSerializerOptions.Web);
        Assert.Equal("""{"items":[1],"nextNumber":2,"next":{"name":"orders.list","content":2}}""", json);

        Page next = await shop.SendAsync(JsonSerializer.Deserialize<Page>(json, JsonSerializerOptions.Web)!.Next!);
        Assert.Equal([2], next.Items);
    }

    [Fact]
    public void It_works_with_a_serializer_context()
    {
        var page = new Page([], null, new ShopMessage.Orders.List(2));
        Assert.Equal(
            page.Next,
            JsonSerializer
                .Deserialize(JsonSerializer.Serialize(page, PageJson.Default.Page), PageJson.Default.Page)!
                .Next
        );
    }

    [Fact]
    public void A_message_of_a_concrete_type_is_serialized_as_a_message()
    {
        Assert.Equal("""{"name":"orders.get","content":7}""", JsonSerializer.Serialize(new ShopMessage.Orders.Get(7)));
        Assert.Equal(
            """{"path":"orders","method":"get","content":7}""",
            JsonSerializer.Serialize(new ShopMessage.Orders.Get(7), ByPath)
        );
        Assert.Equal(
            7,
            JsonSerializer.Deserialize<ShopMessage.Orders.Get>("""{"content":7,"name":"orders.get"}""")!.Content
        );
    }

    [Theory]
    [InlineData("""{"name":"orders.get","content":7}""", "Expected Message<Shop, Page>, but orders.get is not one.")]
    [InlineData(
        """{"name":"orders.lost","content":7}""",
        "Shop has no action named \"orders.lost\". The nearest is \"orders.list\"."
    )]
    [InlineData(
        """{"name":"orders.create","content":{"Sku":null,"Quantity":1}}""",
        "orders.create takes NewOrder, but $.content.Sku is null (expected string)."
    )]
    public void A_wrong_one_is_a_JSON_error_at_its_property(string next, string message)
    {
        var error = Assert.Throws<JsonException>(() =>
            JsonSerializer.Deserialize<Page>($$"""{"Items":[],"Next":{{next}}}""")
        );
        Assert.Equal((message, "$.Next"), (error.Message, error.Path));
    }

    [Theory]
    [InlineData("1", true)]
    [InlineData("\"bad\"", false)]
    public void Messages_nest_to_the_depth_limit_without_blowing_up(string content, bool valid)
    {
        string json =
            string.Concat(Enumerable.Repeat("""{"name":"forward","content":""", 60))
            + $$"""{"name":"orders.get","content":{{content}}}"""
            + new string('}', 60);
        Assert.Equal(valid, new MessageSerializer<Shop>().Read(json).Message is not null);
    }

    [JsonSerializable(typeof(Page))]
    private sealed partial class PageJson : JsonSerializerContext;
}
