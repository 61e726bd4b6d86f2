using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using CsCheck;

namespace Keyway.Tests;

public sealed class JsonProperties
{
    private static readonly MessageSerializer<Shop> Serializer = new();
    private static readonly JsonSerializerOptions Readable = new()
    {
        Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };
    private static readonly JsonSerializerOptions Indented = new(Readable) { WriteIndented = true };

    private static readonly Gen<string> Text = Gen.OneOf(
            "{",
            "}",
            "[",
            "]",
            "\"",
            "\\",
            "\n",
            ",",
            "é",
            "😀",
            " ",
            "a",
            "\",\"name\":\""
        )
        .Array[0, 8]
        .Select(pieces => string.Concat(pieces));

    private static readonly Gen<Message<Shop>> Objects = Gen.OneOf<Message<Shop>>(
        Gen.Select(Text, Gen.Int, Text.Null(), (sku, quantity, note) =>
            new ShopMessage.Orders.Create(new(sku, quantity, note))
        ),
        Gen.Const<Message<Shop>>(new ShopMessage.Orders.Count())
    );

    private static readonly Gen<Message<Shop>> Messages = Gen.OneOf<Message<Shop>>(
        Objects,
        Gen.Int.Select(id => new ShopMessage.Orders.Get(id)),
        Text.Null().Select(text => new ShopMessage.Note(text)),
        Gen.Int.Array[0, 4].Select(numbers => new ShopMessage.Sum(numbers))
    );

    [Fact]
    public void What_is_written_is_read_back_in_any_format_and_field_order() =>
        Gen.Select(
                Objects,
                Gen.OneOf(
                    MessageFormat.Default,
                    MessageFormat.PathAndMethod,
                    MessageFormat.Inline,
                    MessageFormat.Stripe,
                    MessageFormat.GitHub
                ),
                Gen.Int
            )
            .Holds(500, sample =>
            {
                var (message, format, seed) = sample;
                var serializer = new MessageSerializer<Shop>(format);
                Assert.Equal(
                    message,
                    serializer
                        .Read(
                            Shuffled(JsonNode.Parse(serializer.Write(message)), new Random(seed))!
                                .ToJsonString(Readable)
                        )
                        .GetMessage()
                );
            });

    [Fact]
    public void A_damaged_message_reads_alike_with_and_without_the_two_field_shortcut() =>
        Gen.Select(Messages, Gen.Int, Gen.Int[0, 3])
            .Holds(5000, sample =>
            {
                var (message, seed, damages) = sample;
                var random = new Random(seed);
                byte[] json = Damaged(
                    Encoding.UTF8.GetBytes(
                        Shuffled(JsonNode.Parse(Serializer.Write(message)), random)!
                            .ToJsonString(seed % 2 == 0 ? Readable : Indented)
                    ),
                    damages,
                    random
                );

                // A third field defeats the shortcut and changes no meaning.
                ReadOutcome<Shop> shortcut = Serializer.Read(json);
                ReadOutcome<Shop> scanned = Serializer.Read(
                    json is [(byte)'{', .. var rest] ? [.. "{\"x\":0,"u8, .. rest] : json
                );
                Assert.Equal(
                    (scanned.Message, scanned.Unknown?.Name, scanned.Invalid?.GetType()),
                    (shortcut.Message, shortcut.Unknown?.Name, shortcut.Invalid?.GetType())
                );
            });

    [Fact]
    public Task A_log_reads_alike_in_any_layout_and_any_pieces() =>
        Gen.Select(Messages.Array[0, 6], Gen.Int[0, 3], Gen.Int[1, 50])
            .HoldsAsync(500, async sample =>
            {
                var (messages, layout, piece) = sample;
                JsonNode[] nodes = [.. messages.Select(message => JsonNode.Parse(Serializer.Write(message))!)];
                JsonSerializerOptions options = layout % 2 == 0 ? Readable : Indented;
                string log =
                    layout < 2
                        ? string.Join('\n', nodes.Select(node => node.ToJsonString(options)))
                        : new JsonArray(nodes).ToJsonString(options);
                Assert.Equal(messages, await ReadLog(Encoding.UTF8.GetBytes(log), piece));
            });

    [Fact]
    public Task Lines_cut_anywhere_lose_no_whole_line() =>
        Gen.Select(Messages, Gen.Bool, Gen.Double.Unit)
            .Array[1, 8]
            .Select(Gen.Int[1, 50])
            .HoldsAsync(2000, async sample =>
            {
                var (lines, piece) = sample;
                IEnumerable<string> text = lines.Select(line =>
                    Serializer.Write(line.Item1) is var json && line.Item2
                        ? json[..(1 + (int)(line.Item3 * (json.Length - 2)))]
                        : json
                );
                Assert.Equal(
                    lines.Select(line => line.Item2 ? null : line.Item1),
                    await ReadLog(Encoding.UTF8.GetBytes(string.Join('\n', text)), piece)
                );
            });

    [Fact]
    public Task A_damaged_log_never_throws_and_does_not_depend_on_its_pieces() =>
        Gen.Select(Messages.Array[1, 5], Gen.Int, Gen.Int[1, 9])
            .HoldsAsync(2000, async sample =>
            {
                var (messages, seed, piece) = sample;
                byte[] log = Damaged(
                    Encoding.UTF8.GetBytes(string.Join('\n', messages.Select(Serializer.Write))),
                    5,
                    new Random(seed)
                );
                Assert.Equal(await ReadLog(log, int.MaxValue), await ReadLog(log, piece));
            });

    private static ValueTask<List<Message<Shop>?>> ReadLog(byte[] log, int piece) =>
        Serializer.ReadLogAsync(new TricklingStream(log, piece)).Select(outcome => outcome.Message).ToListAsync();

    private static JsonNode? Shuffled(JsonNode? node, Random random) =>
        node is JsonObject fields
            ? new JsonObject(
                fields
                    .OrderBy(_ => random.Next())
                    .Select(field => KeyValuePair.Create(field.Key, Shuffled(field.Value, random)))
            )
            : node?.DeepClone();

    private static byte[] Damaged(byte[] bytes, int count, Random random)
    {
        byte[] telling = [.. "{}[]\",:\\\n 1"u8, 0xFF, 0xEF];
        List<byte> damaged = [.. bytes];
        for (int i = 0; i < count; i++)
        {
            int at = random.Next(damaged.Count);
            damaged.RemoveRange(at, random.Next(2));
            damaged.InsertRange(at, random.GetItems(telling, random.Next(3)));
        }

        return [.. damaged];
    }
}
