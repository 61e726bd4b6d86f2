using System.Globalization;
using System.Text;
using System.Text.Json.Serialization;

namespace Keyway.Tests;

/// <summary>The ways in which other programs spell a time or a number.</summary>
public sealed partial class ScalarSpellingTests
{
    private static readonly MessageSerializer<Logbook> Strict = new(MessageFormat.Default, new());
    private static readonly MessageSerializer<Logbook> Lenient = new(MessageFormat.Default, new() { Lenient = true });

    public enum Sea
    {
        Calm = 1,
        Rough = 2,
    }

    [Theory]
    [InlineData("2024-03-01T10:00:00", "2024-03-01T10:00:00Z")]
    [InlineData("2024-03-01t10:00:00z", "2024-03-01T10:00:00Z")]
    [InlineData("2024-03-01t10:00:00.5-03:30", "2024-03-01T10:00:00.5-03:30")]
    [InlineData(@"2024-03-01T10:00:00\u002B09:00", "2024-03-01T10:00:00+09:00")]
    [InlineData("2024-03-01", "2024-03-01T00:00:00Z")]
    [InlineData("0001-01-01T00:00:00", "0001-01-01T00:00:00Z")]
    [InlineData("2016-12-31T23:59:60Z", "2016-12-31T23:59:59Z")]
    public void A_time_is_read_with_its_own_offset_or_else_in_UTC(string text, string meant)
    {
        var expected = DateTimeOffset.Parse(meant, CultureInfo.InvariantCulture);
        foreach (MessageSerializer<Logbook> serializer in new[] { Strict, Lenient })
        {
            Entry entry = Read(serializer, $$$"""{"at":"{{{text}}}","byTime":{"{{{text}}}":1}}""");

            Assert.True(expected.EqualsExact(entry.At!.Value), entry.At.Value.ToString("O"));
            Assert.True(expected.EqualsExact(entry.ByTime!.Keys.Single()));
        }
    }

    [Fact]
    public void A_DateTime_may_have_small_letters_and_keeps_its_kind()
    {
        DateTime utc = Read(Strict, """{"plain":"2024-03-01t10:00:00z"}""").Plain!.Value;
        DateTime unspecified = Read(Strict, """{"plain":"2024-03-01t10:00:00"}""").Plain!.Value;

        Assert.Equal((10, DateTimeKind.Utc), (utc.Hour, utc.Kind));
        Assert.Equal((10, DateTimeKind.Unspecified), (unspecified.Hour, unspecified.Kind));
    }

    [Theory]
    [InlineData("""{"at":"2024-03-01T10:07:60Z"}""")]
    [InlineData("""{"at":"2024-13-01t10:00:00z"}""")]
    [InlineData("""{"at":"2024-03-01 10:00:00Z"}""")]
    [InlineData("""{"at":7}""")]
    [InlineData("""{"depth":"0.75"}""")]
    [InlineData("""{"crew":"7"}""")]
    [InlineData("""{"quoted":{"crew":"7 men"}}""")]
    public void Strict_settings_refuse_other_spellings(string content) =>
        Assert.Throws<InvalidContentException>(() => Read(Strict, content));

    [Fact]
    public void Lenient_settings_read_numbers_in_strings()
    {
        Entry entry = Read(Lenient, """{"depth":"0.75","crew":"3","sea":"2","note":"12","either":"5"}""");

        Assert.Equal((0.75, 3, Sea.Rough, "12"), (entry.Depth, entry.Crew.Value, entry.Sea, entry.Note));
        Assert.Equal(5L, entry.Either!.Value);
    }

    [Theory]
    [InlineData("""{"crew":"3.5"}""")]
    [InlineData("""{"crew":"1,\"depth\":2"}""")]
    [InlineData("""{"depth":""}""")]
    public void Lenient_settings_refuse_a_string_that_is_not_the_number(string content) =>
        Assert.Throws<InvalidContentException>(() => Read(Lenient, content));

    [Fact]
    public void A_types_number_handling_holds_within_an_optional_and_within_nested_lists()
    {
        Quoted quoted = Read(Strict, """{"quoted":{"crew":"7","grid":[["1",2]]}}""").Quoted!;

        Assert.Equal(7, quoted.Crew.Value);
        Assert.Equal([1, 2], quoted.Grid![0]);
    }

    private static Entry Read(MessageSerializer<Logbook> serializer, string content)
    {
        byte[] json = Encoding.UTF8.GetBytes($$"""{"name":"note","content":{{content}}}""");
        return Assert.IsType<LogbookMessage.Note>(serializer.Read(json).GetMessage()).Content;
    }

    [Schema]
    public sealed partial class Logbook;

    [Path<Logbook>]
    public interface ILogbook
    {
        void Note(Entry entry);
    }

    public sealed record Entry
    {
        public DateTimeOffset? At { get; init; }
        public DateTime? Plain { get; init; }
        public Dictionary<DateTimeOffset, int>? ByTime { get; init; }
        public double? Depth { get; init; }
        public Optional<int?> Crew { get; init; }
        public Sea? Sea { get; init; }
        public string? Note { get; init; }
        public CountOrFlag? Either { get; init; }
        public Quoted? Quoted { get; init; }
    }

    [JsonNumberHandling(JsonNumberHandling.AllowReadingFromString)]
    public sealed record Quoted
    {
        public Optional<int?> Crew { get; init; }
        public int[][]? Grid { get; init; }
    }

    [JsonConverter(typeof(UnionJsonConverter<CountOrFlag>))]
    public sealed record CountOrFlag : Union
    {
        public CountOrFlag(long count)
            : base(count) { }

        public CountOrFlag(bool flag)
            : base(flag) { }
    }
}
