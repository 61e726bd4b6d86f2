using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using CsCheck;
using Keyway.Transports;

namespace Keyway.Tests;

/// <summary>Other languages write a whole number as 12.0 or 1e3, and JSON Schema calls both an integer.</summary>
public sealed partial class WholeNumberTests
{
    private static readonly (string Field, BigInteger Least, BigInteger Most)[] Ranges =
    [
        ("i8", sbyte.MinValue, sbyte.MaxValue),
        ("u8", byte.MinValue, byte.MaxValue),
        ("i16", short.MinValue, short.MaxValue),
        ("u16", ushort.MinValue, ushort.MaxValue),
        ("i32", int.MinValue, int.MaxValue),
        ("u32", uint.MinValue, uint.MaxValue),
        ("i64", long.MinValue, long.MaxValue),
        ("u64", ulong.MinValue, ulong.MaxValue),
        ("i128", Int128.MinValue, Int128.MaxValue),
        ("u128", UInt128.MinValue, UInt128.MaxValue),
    ];

    [Theory]
    [InlineData("""{"i32":12.0}""", """{"i32":12}""")]
    [InlineData("""{"I32":1e3}""", """{"i32":1000}""")]
    [InlineData("""{"i8":-1.28E+2,"u8":25500e-2}""", """{"i8":-128,"u8":255}""")]
    [InlineData("""{"i64":9007199254740993.0}""", """{"i64":9007199254740993}""")]
    [InlineData("""{"u32":-0.0,"u64":0e999999999999}""", """{"u32":0,"u64":0}""")]
    [InlineData("""{"i128":1e30}""", """{"i128":1000000000000000000000000000000}""")]
    [InlineData("""{"list":[1,2.0,null,3e0]}""", """{"list":[1,2,null,3]}""")]
    [InlineData("""{"map":{"7":[1.0]}}""", """{"map":{"7":[1]}}""")]
    [InlineData("""{"inner":{"inner":{"i16":5.00}}}""", """{"inner":{"inner":{"i16":5}}}""")]
    [InlineData("""{"pair":{"item1":1.0,"item2":2.0}}""", """{"pair":{"item1":1,"item2":2.0}}""")]
    [InlineData("""{"patch":4.0}""", """{"patch":4}""")]
    [InlineData("""{"day":5.0,"namedDay":1.0}""", """{"day":5,"namedDay":"Monday"}""")]
    [InlineData("""{"quoted":7.0}""", """{"quoted":"7"}""")]
    [InlineData("""{"quoted":"7","i32":1.0}""", """{"i32":1,"quoted":"7"}""")]
    [InlineData("""{"mark":{"count":2.0,"$type":"strokes"}}""", """{"mark":{"$type":"strokes","count":2}}""")]
    [InlineData("""{"mark":{"$type":2.0,"size":3.0}}""", """{"mark":{"$type":2,"size":3}}""")]
    [InlineData("""{"countOrName":12.0}""", """{"countOrName":12}""")]
    [InlineData("""{"countOrName":{"count":1e1}}""", """{"countOrName":{"count":10}}""")]
    [InlineData("""{"countOrName":{"v":2.0,"size":1}}""", """{"countOrName":{"v":"2","size":1}}""")]
    [InlineData("""{"next":{"name":"count","content":1.0}}""", """{"next":{"name":"count","content":1}}""")]
    public void A_whole_number_is_read_however_it_is_spelled(string sent, string understood) =>
        Assert.All(AllWaysToRead(sent), outcome => Assert.Equal(understood, ContentOf(outcome)));

    [Theory]
    [InlineData(
        """{"i32":1.0,"price":12.50,"anything":[12.0,1e3]}""",
        """{"i32":1,"price":12.50,"anything":[12.0,1e3]}"""
    )]
    [InlineData("""{"i32":1.0,"price":12.0}""", """{"i32":1,"price":12.0}""")]
    [InlineData("""{"i32":1.0,"spelling":12.0}""", """{"i32":1,"spelling":4}""")]
    [InlineData("""{"i32":1.0,"countOrPrice":12.0}""", """{"i32":1,"countOrPrice":12.0}""")]
    public void A_number_that_is_not_for_an_integer_keeps_its_spelling(string sent, string understood) =>
        Assert.All(AllWaysToRead(sent), outcome => Assert.Equal(understood, ContentOf(outcome)));

    [Theory]
    [InlineData("""{"i32":12.5}""", "i32 is a number of another form or range (expected int).")]
    [InlineData("""{"i32":1.0,"u8":2.56e2}""", "u8 is a number of another form or range (expected byte).")]
    [InlineData("""{"u64":-1.0}""", "u64 is a number of another form or range (expected ulong).")]
    [InlineData("""{"i64":1e999999999}""", "i64 is a number of another form or range (expected long).")]
    [InlineData("""{"i64":1e-99999999999999999999}""", "i64 is a number of another form or range (expected long).")]
    [InlineData("""{"i32":1e18446744073709551617}""", "i32 is a number of another form or range (expected int).")]
    [InlineData("""{"i32":1.00000000000000000000000000000000001}""", "i32 is a number of another form or range")]
    [InlineData("""{"i32":1.0,"list":[1.0,"two"]}""", "list[1] is a string")]
    [InlineData("""{"quoted":"7.0"}""", "quoted is a string of another form or range")]
    [InlineData("""{"map":{"7.0":[]}}""", "map['7.0']")]
    public void Any_other_number_is_bad_content(string sent, string problem) =>
        Assert.All(AllWaysToRead(sent), outcome =>
            Assert.StartsWith($"Line 1: add takes Beads, but $.content.{problem}", outcome.Invalid?.Message)
        );

    [Fact]
    public void A_number_that_its_enum_lacks_is_refused_in_any_spelling() =>
        Assert.Contains(
            "$.content.day is not one of 0 for Sunday",
            Read<Abacus>("""{"day":7e1}""", new()).Invalid?.Message
        );

    [Fact]
    public void A_fault_after_a_whole_number_keeps_its_line() =>
        Assert.Equal(3, Read<Abacus>("{\"i32\":1e3,\n\n\"u8\":true}", new()).Invalid?.Line);

    [Fact]
    public void A_converter_in_the_options_sees_the_number_as_it_was_sent()
    {
        JsonSettings settings = new()
        {
            SerializerOptions = new(JsonSerializerOptions.Web)
            {
                IncludeFields = true,
                Converters = { new LengthOfSpelling() },
            },
        };

        Message<Abacus> message = Read<Abacus>("""{"i64":1.0,"i32":12.000}""", settings).GetMessage();

        Beads beads = Assert.IsType<AbacusMessage.Add>(message).Content;
        Assert.Equal((1L, 6), (beads.I64, beads.I32));
    }

    [Fact]
    public void Lenient_settings_read_Unix_seconds_with_a_fraction_of_zero()
    {
        Message<Abacus> message = Read<Abacus>("""{"at":1.7e9}""", new() { Lenient = true }).GetMessage();

        Assert.Equal(1_700_000_000, Assert.IsType<AbacusMessage.Add>(message).Content.At?.ToUnixTimeSeconds());
    }

    [Fact]
    public void The_plain_serializer_still_gives_such_a_number_to_a_unions_catch_all() =>
        Assert.IsType<JsonElement>(JsonSerializer.Deserialize<CountOrAnything>("12.0")!.Value);

    [Fact]
    public void Messages_within_messages_are_not_read_again_at_each_level()
    {
        const int Levels = 16;
        string content = """{"counted":1}""";
        for (int level = 0; level < Levels; level++)
        {
            content = $$"""{"next":{"name":"add","content":{{content}}},"i32":1.0}""";
        }

        Read<Abacus>(content, new()).GetMessage();

        Assert.InRange(CountingConverter.Reads, 1, 2 * Levels);
    }

    [Fact]
    public async Task A_result_and_the_details_of_a_failure_may_have_such_numbers()
    {
        const string Failure = """{"kind":"failure","code":"full","message":"Full.","details":1e1}""";

        Assert.Equal(12, await Answering(CallReply.Result("12.0"u8.ToArray())).SendAsync(Abacus.Count, 1));
        FailureException<int> failure = await Assert.ThrowsAsync<FailureException<int>>(async () =>
            await Answering(CallReply.Error(Encoding.UTF8.GetBytes(Failure))).SendAsync(Abacus.Count, 1)
        );
        Assert.Equal(10, failure.Details);
    }

    [Theory]
    [InlineData("12.5")]
    [InlineData("12.0 13")]
    public async Task A_result_that_is_no_whole_number_is_a_bad_reply(string json)
    {
        Dispatcher<Abacus> client = Answering(CallReply.Result(Encoding.UTF8.GetBytes(json)));

        var error = await Assert.ThrowsAsync<TransportException>(async () => await client.SendAsync(Abacus.Count, 1));

        Assert.Equal(TransportFault.BadReply, error.Fault);
    }

    [Fact]
    public void A_number_is_read_exactly_if_it_is_whole_and_in_range_and_is_refused_otherwise()
    {
        var settings = new JsonSettings();
        var cases =
            from range in Gen.OneOf(Ranges)
            from near in Gen.OneOf(range.Least, range.Most, range.Most / 1000 * 100, BigInteger.Zero)
            from offset in Gen.Int[-2, 2]
            from fraction in Gen.OneOf("", "0", "000", "5", "0000000000000000000000000000000000000001")
            from exponent in Gen.Int[-45, 45]
            select (range, Whole: near + offset, fraction, exponent);

        cases.Holds(2000, sample =>
        {
            (string field, BigInteger least, BigInteger most) = sample.range;
            string number = Spell(sample.Whole, sample.fraction, sample.exponent);
            ReadOutcome<Abacus> outcome = Read<Abacus>($$"""{"{{field}}":{{number}}}""", settings);

            bool fits = sample.fraction.Trim('0') == "" && sample.Whole >= least && sample.Whole <= most;
            if (fits)
            {
                Assert.Equal($$"""{"{{field}}":{{sample.Whole}}}""", ContentOf(outcome));
            }
            else
            {
                Assert.Equal($"$.content.{field}", Assert.IsType<InvalidContentException>(outcome.Invalid).JsonPath);
            }
        });
    }

    /// <summary>Spells whole.fraction with the given exponent, by moving the point the other way.</summary>
    private static string Spell(BigInteger whole, string fraction, int exponent)
    {
        string padding = new('0', Math.Abs(exponent));
        string left = padding + BigInteger.Abs(whole).ToString(CultureInfo.InvariantCulture);
        string digits = left + fraction + (exponent < 0 ? padding : "");
        int point = left.Length - exponent;
        string integer = digits[..point].TrimStart('0').PadLeft(1, '0');
        string decimals = point < digits.Length ? "." + digits[point..] : "";
        return $"{(whole.Sign < 0 ? "-" : "")}{integer}{decimals}{(exponent == 0 ? "" : $"e{exponent}")}";
    }

    private static Dispatcher<Abacus> Answering(CallReply reply) =>
        RemoteDispatcher.Create<Abacus>("test", (_, _) => new(reply));

    /// <summary>Strict and lenient, by reflection and by a context, as an action's first message and its second.</summary>
    private static IEnumerable<(string? Content, InvalidMessageException? Invalid)> AllWaysToRead(string content)
    {
        foreach (bool lenient in (bool[])[false, true])
        {
            JsonSettings byReflection = new() { Lenient = lenient };
            JsonSettings byContext = new() { Lenient = lenient };
            var reflecting = new MessageSerializer<Abacus>(MessageFormat.Default, byReflection);
            var generated = new MessageSerializer<NativeAbacus>(MessageFormat.Default, byContext);
            for (int round = 0; round < 2; round++)
            {
                yield return Summarize(reflecting.Read(MessageWith(content)));
                yield return Summarize(generated.Read(MessageWith(content)));
            }
        }

        static (string?, InvalidMessageException?) Summarize<TSchema>(ReadOutcome<TSchema> outcome)
            where TSchema : ISchema<TSchema> => (outcome.Message is null ? null : ContentOf(outcome), outcome.Invalid);
    }

    private static string MessageWith(string content) => $$"""{"name":"add","content":{{content}}}""";

    private static ReadOutcome<TSchema> Read<TSchema>(string content, JsonSettings settings)
        where TSchema : ISchema<TSchema> =>
        new MessageSerializer<TSchema>(MessageFormat.Default, settings).Read(MessageWith(content));

    private static string? ContentOf((string? Content, InvalidMessageException? Invalid) outcome) =>
        outcome.Content ?? outcome.Invalid?.Message;

    private static string ContentOf<TSchema>(ReadOutcome<TSchema> outcome)
        where TSchema : ISchema<TSchema>
    {
        string json = new MessageSerializer<TSchema>(MessageFormat.Default, WithoutNulls).Write(outcome.GetMessage());
        return JsonElement.Parse(json).GetProperty("content").GetRawText();
    }

    private static JsonSettings WithoutNulls { get; } =
        new()
        {
            SerializerOptions = new()
            {
                PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
                IncludeFields = true,
                DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            },
        };

    [Schema]
    public sealed partial class Abacus;

    [Schema(JsonContext = typeof(AbacusJson))]
    public sealed partial class NativeAbacus;

    [Path<Abacus>]
    public interface IAbacus
    {
        void Add(Beads beads);

        [Failure<int>("full")]
        int Count(int start);
    }

    [Path<NativeAbacus>]
    public interface INativeAbacus
    {
        void Add(Beads beads);
    }

    public sealed record Beads(
        sbyte? I8,
        byte? U8,
        short? I16,
        ushort? U16,
        int? I32,
        uint? U32,
        long? I64,
        ulong? U64,
        Int128? I128,
        UInt128? U128,
        List<int?>? List,
        Dictionary<int, long[]>? Map,
        Beads? Inner,
        (int, decimal)? Pair,
        DayOfWeek? Day,
        [property: JsonConverter(typeof(JsonStringEnumConverter<DayOfWeek>))] DayOfWeek? NamedDay,
        [property: JsonNumberHandling(JsonNumberHandling.AllowReadingFromString | JsonNumberHandling.WriteAsString)]
            int? Quoted,
        Mark? Mark,
        CountOrName? CountOrName,
        CountOrPrice? CountOrPrice,
        decimal? Price,
        JsonElement? Anything,
        [property: JsonConverter(typeof(LengthOfSpelling))] int? Spelling,
        [property: JsonConverter(typeof(CountingConverter))] int? Counted,
        DateTimeOffset? At,
        Message<Abacus>? Next,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] Optional<int> Patch = default
    );

    [JsonDerivedType(typeof(Strokes), "strokes")]
    [JsonDerivedType(typeof(Dot), 2)]
    public abstract record Mark;

    public sealed record Strokes(int Count) : Mark;

    public sealed record Dot(int Size) : Mark;

    [JsonConverter(typeof(UnionJsonConverter<CountOrName>))]
    public sealed record CountOrName : Union
    {
        public CountOrName(string name)
            : base(name) { }

        public CountOrName(int count)
            : base(count) { }

        public CountOrName(Strokes strokes)
            : base(strokes) { }

        [Discriminator("v", "2")]
        public CountOrName(Dot dot)
            : base(dot) { }
    }

    [JsonConverter(typeof(UnionJsonConverter<CountOrPrice>))]
    public sealed record CountOrPrice : Union
    {
        public CountOrPrice(int count)
            : base(count) { }

        public CountOrPrice(decimal price)
            : base(price) { }
    }

    [JsonConverter(typeof(UnionJsonConverter<CountOrAnything>))]
    public sealed record CountOrAnything : Union
    {
        public CountOrAnything(int count)
            : base(count) { }

        public CountOrAnything(JsonElement anything)
            : base(anything) { }
    }

    public class LengthOfSpelling : JsonConverter<int>
    {
        public override int Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.ValueSpan.Length;

        public override void Write(Utf8JsonWriter writer, int value, JsonSerializerOptions options) =>
            writer.WriteNumberValue(value);
    }

    public sealed class CountingConverter : LengthOfSpelling
    {
        public static int Reads { get; private set; }

        public override int Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            ++Reads;
    }

    [JsonSerializable(typeof(Beads))]
    [JsonSerializable(typeof(string))]
    internal sealed partial class AbacusJson : JsonSerializerContext;
}
