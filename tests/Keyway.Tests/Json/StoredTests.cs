namespace Keyway.Tests;

/// <summary>What earlier releases wrote still opens whole.</summary>
public sealed class StoredTests
{
    private static readonly ShopMessage.Orders.Create Create = new(new("thé", 2));

    [Fact]
    public void A_message_of_each_format()
    {
        (string File, MessageFormat Format)[] stored =
        [
            ("default", MessageFormat.Default),
            ("path-and-method", MessageFormat.PathAndMethod),
            ("inline", MessageFormat.Inline),
            ("stripe", MessageFormat.Stripe),
            ("github", MessageFormat.GitHub),
        ];
        Assert.All(stored, message => Assert.Equal(Create, Read(message.File, message.Format)));
        Assert.Equal(Create, Read("name-from-outside", MessageFormat.NameFromOutside(), "orders.create"));
        Assert.Equal(new ShopMessage.Forward(Create), Read("embedded", MessageFormat.Default));
    }

    [Fact]
    public async Task A_log()
    {
        await using FileStream log = File.OpenRead(Checkout.PathOf("tests/Stored/1.0/log.jsonl"));
        Assert.Equal(
            [
                new ShopMessage.Orders.Get(7),
                new ShopMessage.Orders.Count(),
                new ShopMessage.Note(null),
                new ShopMessage.Pay(new Card("1", new(2030, 1, 31))),
            ],
            await new MessageSerializer<Shop>().ReadLogAsync(log).Select(outcome => outcome.GetMessage()).ToListAsync()
        );
    }

    private static Message<Shop> Read(string file, MessageFormat format, string? name = null) =>
        new MessageSerializer<Shop>(format).Read(Checkout.Read($"tests/Stored/1.0/{file}.json"), name).GetMessage();
}
