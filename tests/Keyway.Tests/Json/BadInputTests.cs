using System.Text;

namespace Keyway.Tests;

public sealed class BadInputTests
{
    private readonly MessageSerializer<Shop> _serializer = new();

    [Theory]
    [InlineData(
        "orders.create",
        """{"sku":"tea"}""",
        "orders.create takes NewOrder, but $.content.quantity is missing (expected int)."
    )]
    [InlineData(
        "orders.create",
        """{"sku":null,"quantity":1}""",
        "orders.create takes NewOrder, but $.content.sku is null (expected string)."
    )]
    [InlineData(
        "orders.create",
        """{"sku":"tea","quantity":"two"}""",
        "orders.create takes NewOrder, but $.content.quantity is a string (expected int)."
    )]
    [InlineData(
        "orders.create",
        """{"sku":"tea","quantity":1.5}""",
        "orders.create takes NewOrder, but $.content.quantity is a number of another form or range (expected int)."
    )]
    [InlineData("orders.create", "null", "orders.create takes NewOrder, but $.content is null.")]
    [InlineData("orders.create", "[]", "orders.create takes NewOrder, but $.content is an array.")]
    [InlineData("orders.get", "null", "orders.get takes int, but $.content is null.")]
    [InlineData("orders.count_all", "1", "orders.count_all takes no content, but $.content is a number.")]
    [InlineData(
        "orders.fill",
        """{"lines":[{"sku":"a","quantity":1},{"quantity":1}]}""",
        "orders.fill takes Basket, but $.content.lines[1].sku is missing (expected string)."
    )]
    [InlineData(
        "orders.fill",
        """{"lines":[null]}""",
        "orders.fill takes Basket, but $.content.lines holds a null (expected List<NewOrder>)."
    )]
    [InlineData(
        "orders.fill",
        """{"lines":[],"tags":{"a":[null]}}""",
        "orders.fill takes Basket, but $.content.tags holds a null (expected Dictionary<string, string[]>)."
    )]
    [InlineData(
        "orders.fill",
        """{"lines":[],"tags":{"a.b":[1]}}""",
        "orders.fill takes Basket, but $.content.tags['a.b'][0] is a number (expected string)."
    )]
    [InlineData(
        "refund",
        """{"currency":"EUR"}""",
        "refund takes Money, but $.content.amount is missing (expected decimal)."
    )]
    [InlineData(
        "pair",
        """{"item1":1}""",
        "pair takes ValueTuple<int, string>, but $.content.item2 is missing (expected string)."
    )]
    [InlineData("names", """["a",null]""", "names takes string[], but $.content holds a null.")]
    [InlineData(
        "pay",
        """{"$type":"card","number":"1","expires":"soon"}""",
        "pay takes Payment, but $.content.expires is a string of another form or range (expected DateOnly)."
    )]
    [InlineData("check", """{"value":0}""", "check takes Positive, but $.content was refused: It must be positive.")]
    [InlineData(
        "check",
        """{"value":-1}""",
        "check takes Positive, but $.content was refused by its constructor or converter."
    )]
    public void Bad_content_is_explained_in_every_spelling(string name, string content, string message)
    {
        Assert.Equal(
            "Line 1: " + message,
            _serializer.Read($$"""{"name":"{{name}}","content":{{content}}}""").Invalid?.Message
        );
        Assert.Equal(
            "Line 1: " + message,
            _serializer.Read($$"""{"content":{{content}},"name":"{{name}}"}""").Invalid?.Message
        );
        Assert.Equal(
            "Line 3: " + message,
            _serializer.Read($$"""{{"\n"}}{ "name": "{{name}}",{{"\r\n"}} "content": {{content}} }""").Invalid?.Message
        );
    }

    [Fact]
    public async Task Bad_content_carries_its_facts_and_reaches_no_handler()
    {
        var orders = new Orders();
        const string Json = """
            {
              "name": "orders.create",
              "content": {
                "sku": "tea",
                "quantity": true
              }
            }
            """;
        var error = await Assert.ThrowsAsync<InvalidContentException>(async () =>
            await new ShopHandlers { Orders = orders }
                .ToDispatcher()
                .SendJsonAsync(Json)
        );
        Assert.Equal(
            (Shop.Orders.Create, 5, "$.content.quantity", typeof(int)),
            (error.Action, error.Line, error.JsonPath, error.ExpectedType)
        );
        Assert.Empty(orders.Calls);
    }

    [Theory]
    [InlineData("""{"name":"note"}""")]
    [InlineData("""{"name":"note","content":null}""")]
    [InlineData("""{"name":"orders.count_all","content":{"added":"later"}}""")]
    [InlineData("""{"name":"orders.fill","content":{"lines":[],"notes":[null],"added":{"later":[1]}}}""")]
    public void What_the_types_allow_is_accepted(string json) => Assert.NotNull(_serializer.Read(json).GetMessage());

    [Fact]
    public void Lenient_settings_let_missing_and_null_members_through() =>
        Assert.Equal(
            new ShopMessage.Orders.Create(new(null!, 0)),
            new MessageSerializer<Shop>(settings: new() { Lenient = true })
                .Read("""{"name":"orders.create","content":{"sku":null}}""")
                .GetMessage()
        );

    [Theory]
    [InlineData("", "The message is empty.")]
    [InlineData("7", "A message is a JSON object, but this is a number.")]
    [InlineData("{}", "The message has no name. One was expected as a string at \"/name\".")]
    [InlineData("""{"name":7}""", "The name at \"/name\" must be a string, but is a number.")]
    [InlineData("""{"name":"\ud800"}""", "not valid UTF-8 text")]
    [InlineData("""{"name":"orders.get"}""", "orders.get takes int, but $.content is missing.")]
    [InlineData("""{"name":"orders.get","content":1,"name":"orders.list"}""", "\"/name\" appears twice")]
    [InlineData("""{"content":1,"name":"orders.get","name":"orders.list"}""", "\"/name\" appears twice")]
    [InlineData("""{"name":"orders.get","content":1,"content":2}""", "\"/content\" appears twice")]
    [InlineData("""{"name":"orders.get","content":1}{"name":"orders.get","content":1}""", "cannot be read as JSON")]
    [InlineData("""{"name":"orders.get","content":1""", "cannot be read as JSON")]
    public void What_is_no_message_is_explained(string json, string message) =>
        Assert.Contains(message, _serializer.Read(json).Invalid?.Message, StringComparison.Ordinal);

    [Fact]
    public void A_name_twice_among_inline_fields_is_refused() =>
        Assert.Contains(
            "\"/type\" appears twice",
            new MessageSerializer<Shop>(MessageFormat.Inline)
                .Read("""{"type":"push","action":"a","type":"orders"}""")
                .Invalid?.Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_legacy_code_page_is_named_as_the_cause() =>
        Assert.Contains(
            "not valid UTF-8",
            _serializer.Read(Encoding.Latin1.GetBytes("""{"name":"note","content":"café"}""")).Invalid?.Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("orders.craete", "orders.create")]
    [InlineData("Orders.Get", "orders.get")]
    [InlineData("weather.forecast", null)]
    public void An_unknown_name_carries_its_content_and_the_nearest_action(string name, string? nearest)
    {
        ReadOutcome<Shop> outcome = _serializer.Read($$"""{"name":"{{name}}","content":{ "a": [1] } }""");
        UnknownActionException unknown = outcome.Unknown!;
        Assert.Equal(
            (name, """{ "a": [1] }""", nearest),
            (unknown.Name, Encoding.UTF8.GetString(unknown.RawContent.Span), unknown.Suggestion)
        );
        Assert.Null(outcome.Invalid);
        Assert.Same(unknown, Assert.Throws<UnknownActionException>(outcome.GetMessage));
    }

    [Fact]
    public void A_senders_name_cannot_forge_a_log_line()
    {
        string message = _serializer.Read($$"""{"name":"a\n\u001b{{new string('x', 100_000)}}"}""").Unknown!.Message;
        Assert.StartsWith(@"Line 1: Shop has no action named ""a\u000a\u001bxxx", message, StringComparison.Ordinal);
        Assert.InRange(message.Length, 200, 300);
    }

    [Fact]
    public async Task Size_is_limited_to_the_byte()
    {
        const string Json = """{"name":"note","content":"é"}""";
        int size = Encoding.UTF8.GetByteCount(Json);
        Assert.NotNull(new MessageSerializer<Shop>(settings: new() { MaxMessageSize = size }).Read(Json).Message);
        Assert.Contains(
            $"limit of {size - 1} bytes",
            new MessageSerializer<Shop>(settings: new() { MaxMessageSize = size - 1 }).Read(Json).Invalid?.Message,
            StringComparison.Ordinal
        );

        var endless = new RepeatingStream("{\"name\":\"", "x", long.MaxValue);
        Assert.Contains(
            "limit of 33554432 bytes",
            (await _serializer.ReadAsync(endless)).Invalid?.Message,
            StringComparison.Ordinal
        );
        Assert.InRange(endless.Position, 32 << 20, 33 << 20);
    }

    [Theory]
    [InlineData(64, 64, true)]
    [InlineData(64, 65, false)]
    [InlineData(64, 100_000, false)]
    [InlineData(200, 200, true)]
    public void Depth_is_limited_to_the_level(int limit, int depth, bool accepted)
    {
        string json =
            """{"name":"push","content":{"x":""" + new string('[', depth - 2) + new string(']', depth - 2) + "}}";
        ReadOutcome<Shop> outcome = new MessageSerializer<Shop>(settings: new() { MaxDepth = limit }).Read(json);
        Assert.Equal(
            (accepted, !accepted),
            (
                outcome.Message is not null,
                outcome.Invalid?.Message.Contains($"depth of {limit}", StringComparison.Ordinal) == true
            )
        );
    }
}
