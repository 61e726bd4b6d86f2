using System.Text;

namespace Keyway.Tests;

public sealed class LogTests
{
    private const string One = """{"name":"orders.get","content":1}""";
    private const string Two = """{"name":"orders.get","content":2}""";

    [Theory]
    [InlineData("", "")]
    [InlineData(" [ ] \n", "")]
    [InlineData($"{One}\n\n{Two}", "1:1 3:2")]
    [InlineData($"{One}\r\n\r\n{Two}\r\n", "1:1 3:2")]
    [InlineData($"{One}\r{Two}\r", "1:1 2:2")]
    [InlineData($"{One}{Two}", "1:1 1:2")]
    [InlineData($"[{One},\n{Two}]\n[{One}]", "1:1 2:2 3:1")]
    [InlineData($"\uFEFF{One}\n\uFEFF{Two}\n", "1:1 2:2")]
    [InlineData(
        "{\n\"name\": \"orders.create\",\n\"content\":\n{\n\"sku\": \"}\\\"{\\\\\", \"quantity\": 1\n}\n}\n" + Two,
        "1:create 8:2"
    )]
    public Task Each_layout_gives_its_messages_and_lines(string log, string expected) => AssertLog(log, expected);

    [Theory]
    [InlineData("""{"name":"orders.get","content":"one"}""")]
    [InlineData("""{"name":"orders.get","content":1,,}""")]
    [InlineData("""{"name":"orders.g""")]
    [InlineData("""{"name":"orders.get" """)]
    [InlineData("""{"name":"orders.get","content":""")]
    [InlineData("""{"name":"orders.get","content":[{"a":[1,""")]
    [InlineData("""{"name":"a\""")]
    [InlineData("2026-01-01 started {")]
    [InlineData("null")]
    [InlineData("}")]
    public async Task A_bad_line_costs_only_itself(string line)
    {
        await AssertLog(
            $"{One}\n{line}\n{Two}\n{line}\n{line}\n{One}\n{Two}\n{line}",
            "1:1 2:invalid 3:2 4:invalid 5:invalid 6:1 7:2 8:invalid"
        );
        await AssertLog($"{line}\r\n{Two}", "1:invalid 2:2");
    }

    [Theory]
    [InlineData($"[\n  {{\n    \"name\": \"cut\n    \"content\": {{\n    }}\n  }},\n  {Two}\n]", "2:invalid 7:2")]
    [InlineData($"[\n  {One},\n  {{\n    \"name\": \"cut\n  }}\n]", "2:1 3:invalid")]
    [InlineData($"[{{\"name\":\"cut, \n {One}, \n {Two}]", "1:invalid 2:1 3:2")]
    [InlineData($"[\n\",{{\\\"\",\n{One}]", "2:invalid 3:1")]
    [InlineData($"[{One},7,[],{Two}]", "1:1 1:invalid 1:invalid 1:2")]
    [InlineData($"[{One},\n{Two},\n", "1:1 2:2 3:invalid")]
    [InlineData($"{{\"name\":\"new.action\"}}\n{Two}", "1:unknown 2:2")]
    public Task Reading_goes_on_after_a_fault(string log, string expected) => AssertLog(log, expected);

    [Fact]
    public async Task A_message_past_a_limit_is_skipped_even_on_a_shared_line()
    {
        var settings = new JsonSettings { MaxMessageSize = 100, MaxDepth = 4 };
        string large = $$"""{"name":"note","content":"{{new string('}', 200_000)}}"}""";
        await AssertLog($"[{One},{large},{{\"a\":[[[[]]]]}},{Two}]", "1:1 1:invalid 1:invalid 1:2", settings);
        await AssertLog($"{{\"a\":[[[[[[\n{One}\n{Two}", "1:invalid 2:1 3:2", settings);
        await AssertLog(
            $"{{\"a\":[\n{string.Concat(Enumerable.Repeat(One + ",\n", 4))}",
            "1:invalid 2:1 3:1 4:1 5:1",
            settings
        );
    }

    [Theory]
    [InlineData("{\"name\":\"", "x", "larger than the limit")]
    [InlineData("{\"name\":", "[", "deeper than the limit")]
    public async Task An_endless_message_is_refused_without_waiting_for_its_end(
        string prefix,
        string piece,
        string reason
    )
    {
        var endless = new RepeatingStream(prefix, piece, long.MaxValue);
        ReadOutcome<Shop> first = await new MessageSerializer<Shop>(settings: new() { MaxMessageSize = 1 << 20 })
            .ReadLogAsync(endless)
            .FirstAsync();
        Assert.Contains(reason, first.Invalid?.Message, StringComparison.Ordinal);
        Assert.InRange(endless.Position, 1, 2 << 20);
    }

    [Fact]
    public async Task Bad_content_names_its_line_in_the_log()
    {
        string log = $"{One}\n{{\n  \"name\": \"orders.create\",\n  \"content\": {{\n    \"sku\": 1\n  }}\n}}";
        ReadOutcome<Shop> last = await new MessageSerializer<Shop>()
            .ReadLogAsync(new MemoryStream(Encoding.UTF8.GetBytes(log)))
            .LastAsync();
        Assert.Equal((2, 5), (last.Line, last.Invalid?.Line));
    }

    [Fact]
    public async Task Memory_does_not_grow_with_the_log()
    {
        string line = $$"""{"name":"orders.get","content":1,"padding":"{{new string('x', 20_000)}}"}""" + "\n";
        long before = GC.GetAllocatedBytesForCurrentThread();
        int count = await new MessageSerializer<Shop>()
            .ReadLogAsync(new RepeatingStream("", line, line.Length * 2_000L))
            .CountAsync(outcome => outcome.Message is not null);
        Assert.Equal(2_000, count);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 1, line.Length * 2_000L / 20);
    }

    private static async Task AssertLog(string log, string expected, JsonSettings? settings = null)
    {
        var serializer = new MessageSerializer<Shop>(settings: settings);
        foreach (
            Encoding encoding in (Encoding[])
                [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32]
        )
        {
            foreach (var (mark, piece) in ((string, int)[])[("", 1), ("\uFEFF", 3), ("", int.MaxValue)])
            {
                List<string> outcomes = await serializer
                    .ReadLogAsync(new TricklingStream(encoding.GetBytes(mark + log), piece))
                    .Select(Describe)
                    .ToListAsync();
                Assert.Equal(expected, string.Join(' ', outcomes));
            }
        }
    }

    private static string Describe(ReadOutcome<Shop> outcome) =>
        $"{outcome.Line}:"
        + outcome switch
        {
            { Message: ShopMessage.Orders.Get get } => $"{get.Content}",
            { Message: { } message } => message.Key.Method,
            { Unknown: not null } => "unknown",
            _ => "invalid",
        };
}
