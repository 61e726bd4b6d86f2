using System.Text;
using System.Text.Json;

namespace Keyway.Tests;

public sealed class FormatTests
{
    private static readonly Message<Shop> Create = new ShopMessage.Orders.Create(new("tea", 2));

    private static readonly Dictionary<string, MessageFormat> Formats = new()
    {
        ["default"] = MessageFormat.Default,
        ["path"] = MessageFormat.PathAndMethod,
        ["inline"] = MessageFormat.Inline,
        ["stripe"] = MessageFormat.Stripe,
        ["github"] = MessageFormat.GitHub,
        ["array"] = new("/0", "/1"),
        ["escaped"] = new("/a~1b/~0", "/c"),
    };

    [Theory]
    [InlineData("default", """{"name":"orders.create","content":{"sku":"tea","quantity":2,"note":null}}""")]
    [InlineData("path", """{"path":"orders","method":"create","content":{"sku":"tea","quantity":2,"note":null}}""")]
    [InlineData("inline", """{"type":"orders.create","sku":"tea","quantity":2,"note":null}""")]
    [InlineData("stripe", """{"type":"orders.create","data":{"object":{"sku":"tea","quantity":2,"note":null}}}""")]
    [InlineData("github", """{"name":"orders","payload":{"action":"create","sku":"tea","quantity":2,"note":null}}""")]
    [InlineData("array", """["orders.create",{"sku":"tea","quantity":2,"note":null}]""")]
    [InlineData("escaped", """{"a/b":{"~":"orders.create"},"c":{"sku":"tea","quantity":2,"note":null}}""")]
    public async Task Each_shape_is_written_and_read_from_every_source(string format, string json)
    {
        var serializer = new MessageSerializer<Shop>(Formats[format]);
        Assert.Equal(json, serializer.Write(Create));
        Assert.Equal(Create, serializer.Read(json).GetMessage());
        Assert.Equal(Create, serializer.Read(Encoding.UTF8.GetBytes(json)).GetMessage());
        Assert.Equal(Create, serializer.Read(Encoding.Unicode.GetBytes("\uFEFF" + json)).GetMessage());

        using var stream = new MemoryStream();
        await serializer.WriteAsync(stream, Create);
        Assert.Equal(Create, (await serializer.ReadAsync(new MemoryStream(stream.ToArray()))).GetMessage());
        await serializer.WriteAsync(stream, Create);
        Assert.Equal(
            [Create, Create],
            await serializer
                .ReadLogAsync(new MemoryStream(stream.ToArray()))
                .Select(outcome => outcome.Message)
                .ToListAsync()
        );
    }

    [Theory]
    [InlineData("default", """{"content":{"quantity":2,"sku":"tea"},"name":"orders.create"}""")]
    [InlineData(
        "default",
        """ { "id": [{"name": 1}], "content": {"name": "x", "quantity": 2, "sku": "tea"}, "n\u0061me": "orders\u002ecreate" } """
    )]
    [InlineData("path", """{"content":{"quantity":2,"sku":"tea"},"method":"create","path":"orders"}""")]
    [InlineData("inline", """{"quantity":2,"sku":"tea","type":"orders.create"}""")]
    [InlineData("stripe", """{"data":{"previous":{},"object":{"quantity":2,"sku":"tea"}},"type":"orders.create"}""")]
    [InlineData("github", """{"payload":{"quantity":2,"sku":"tea","action":"create"},"name":"orders"}""")]
    public void Fields_come_in_any_order_among_unknown_ones(string format, string json) =>
        Assert.Equal(Create, new MessageSerializer<Shop>(Formats[format]).Read(json).GetMessage());

    [Theory]
    [InlineData("default", """{"name":"orders.count_all"}""")]
    [InlineData("inline", """{"type":"orders.count_all"}""")]
    [InlineData("github", """{"name":"orders","payload":{"action":"count_all"}}""")]
    [InlineData("array", """["orders.count_all",null]""")]
    public void An_action_without_content_writes_none(string format, string json)
    {
        var serializer = new MessageSerializer<Shop>(Formats[format]);
        Assert.Equal(json, serializer.Write(new ShopMessage.Orders.Count()));
        Assert.Equal(new ShopMessage.Orders.Count(), serializer.Read(json).GetMessage());
    }

    [Theory]
    [InlineData("path", """{"method":"push","content":{"type":null,"action":"x"}}""")]
    [InlineData("github", """{"name":"push","payload":{"type":null,"action":"x"}}""")]
    public void A_root_action_fills_one_part_of_the_name(string format, string json)
    {
        var serializer = new MessageSerializer<Shop>(Formats[format]);
        Assert.Equal(json, serializer.Write(new ShopMessage.Push(new(null, "x"))));
        Assert.Equal(new ShopMessage.Push(new(null, "x")), serializer.Read(json).GetMessage());
    }

    [Theory]
    [InlineData("""{"action":"count_all"}""", "orders.count_all")]
    [InlineData("""{"action":"archived"}""", "orders")]
    [InlineData("""{"action":null}""", "orders")]
    [InlineData("{}", "orders")]
    public void The_long_name_wins_and_then_the_short_one(string payload, string name)
    {
        Assert.Equal(
            name,
            new MessageSerializer<Shop>(MessageFormat.GitHub)
                .Read($$"""{"name":"orders","payload":{{payload}}}""")
                .GetMessage()
                .Key.Name
        );
        Assert.Equal(
            name,
            new MessageSerializer<Shop>(MessageFormat.NameFromOutside("/action"))
                .Read(payload, "orders")
                .GetMessage()
                .Key.Name
        );
    }

    [Fact]
    public void A_name_from_outside_leaves_the_body_to_the_content()
    {
        var whole = new MessageSerializer<Shop>(MessageFormat.NameFromOutside());
        var get = new ShopMessage.Orders.Get(7);
        Assert.Equal(("orders.get", "7"), (whole.GetOutsideName(get), whole.Write(get)));
        Assert.Equal(get, whole.Read("7", "orders.get").GetMessage());
        Assert.Equal(new ShopMessage.Orders.Count(), whole.Read("", "orders.count_all").GetMessage());
        Assert.Contains("no name", whole.Read("7").Invalid?.Message, StringComparison.Ordinal);

        var split = new MessageSerializer<Shop>(MessageFormat.NameFromOutside("/action"));
        Assert.Equal(
            ("orders", """{"action":"create","sku":"tea","quantity":2,"note":null}"""),
            (split.GetOutsideName(Create), split.Write(Create))
        );
        Assert.Throws<ArgumentException>(() => new MessageSerializer<Shop>().Read("7", "orders.get"));
    }

    [Fact]
    public void Writing_refuses_to_lose_content()
    {
        var inline = new MessageSerializer<Shop>(MessageFormat.Inline);
        Assert.Equal("""{"type":"push","action":null}""", inline.Write(new ShopMessage.Push(new("push", null))));
        Assert.Contains(
            "would be lost",
            Assert.Throws<JsonException>(() => inline.Write(new ShopMessage.Push(new("other", null)))).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "would be read as orders.create",
            Assert
                .Throws<JsonException>(() =>
                    new MessageSerializer<Shop>(MessageFormat.GitHub).Write(
                        new ShopMessage.AnyOrder(new(null, "create"))
                    )
                )
                .Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "IncludeFields",
            Assert
                .Throws<InvalidOperationException>(() => JsonSerializer.Serialize(new ShopMessage.Pair((1, "a"))))
                .Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "must be an object",
            Assert.Throws<JsonException>(() => inline.Write(new ShopMessage.Orders.Get(1))).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("name", "/content")]
    [InlineData("/a~2", "/content")]
    [InlineData("/name", "/name")]
    [InlineData("/name", "/name/content")]
    [InlineData("", "/content")]
    public void A_format_that_makes_no_sense_is_refused(string name, string content) =>
        Assert.Throws<ArgumentException>(() => new MessageFormat(name, content));

    [Fact]
    public void The_users_options_apply_and_stay_strict()
    {
        var serializer = new MessageSerializer<Shop>(
            settings: new()
            {
                SerializerOptions = new(JsonSerializerDefaults.Web)
                {
                    PropertyNamingPolicy = JsonNamingPolicy.KebabCaseUpper,
                    AllowTrailingCommas = true,
                },
            }
        );
        Assert.Equal(
            """{"name":"orders.create","content":{"SKU":"tea","QUANTITY":2,"NOTE":null}}""",
            serializer.Write(Create)
        );
        Assert.Equal(
            new ShopMessage.Orders.Get(7),
            serializer.Read("""{"name":"orders.get","content":"7",}""").GetMessage()
        );
        Assert.Equal(
            new ShopMessage.Orders.Get(7),
            serializer.Read("""{"name":"orders.get","content":"7"}""").GetMessage()
        );
        Assert.NotNull(serializer.Read("""{"name":"orders.create","content":{"SKU":"tea"}}""").Invalid);
    }

    [Fact]
    public void Tuples_and_late_discriminators_survive()
    {
        var serializer = new MessageSerializer<Shop>();
        Assert.Equal(
            new ShopMessage.Pair((1, "a")),
            serializer.Read(serializer.Write(new ShopMessage.Pair((1, "a")))).GetMessage()
        );
        Assert.Equal(
            new ShopMessage.Pay(new Card("1", new(2030, 1, 2))),
            serializer
                .Read("""{"name":"pay","content":{"number":"1","expires":"2030-01-02","$type":"card"}}""")
                .GetMessage()
        );
    }
}
