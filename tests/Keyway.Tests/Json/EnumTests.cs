using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Serialization;
using CsCheck;

namespace Keyway.Tests;

public sealed partial class EnumTests
{
    private const string Genres = "not one of 1 for Poetry, 2 for Prose";

    public enum Genre
    {
        Poetry = 1,
        Prose,
    }

    [JsonConverter(typeof(JsonStringEnumConverter<Cover>))]
    public enum Cover
    {
        Soft,

        [JsonStringEnumMemberName("hard back")]
        Hard,
    }

    [Flags]
    public enum Marks
    {
        Stamped = 1,
        Worn = 2,
    }

    [JsonConverter(typeof(JsonNumberEnumConverter<Floor>))]
    public enum Floor
    {
        Ground,
    }

    public enum Scan
    {
        [JsonStringEnumMemberName("300")]
        Coarse,
    }

    [JsonConverter(typeof(CamelNames))]
    public enum Paper
    {
        AcidFree,
    }

    [Theory]
    [InlineData("""{"genre":1,"paper":77}""", "$.content.paper is not one of \"acidFree\"")]
    [InlineData("""{"genre":77}""", $"$.content.genre is {Genres}")]
    [InlineData("""{"genre":0}""", $"$.content.genre is {Genres}")]
    [InlineData("""{"genre":"Poetry"}""", $"$.content.genre is a string, and {Genres}")]
    [InlineData("""{"genre":1,"second":0}""", $"$.content.second is {Genres}")]
    [InlineData("""{"genre":1,"usual":3}""", $"$.content.usual is {Genres}")]
    [InlineData("""{"genre":1,"USUAL":0}""", $"$.content.USUAL is {Genres}")]
    [InlineData("""{"genre":1,"spelled":"Poetry\u002c Poetry"}""", $"$.content.spelled is {Genres}")]
    [InlineData("""{"genre":1,"spelled":"3"}""", $"$.content.spelled is {Genres}")]
    [InlineData(
        """{"genre":1,"marks":"Worn"}""",
        "$.content.marks is a string, and not a combination of 1 for Stamped, 2 for Worn"
    )]
    [InlineData(
        """{"genre":1,"covers":{"Prose":"Soft, hard back"}}""",
        "$.content.covers.Prose is not one of \"Soft\", \"hard back\""
    )]
    [InlineData("""{"genre":1,"spelled":3}""", $"$.content.spelled is {Genres}")]
    [InlineData("""{"genre":1,"others":[1,3]}""", $"$.content.others[1] is {Genres}")]
    [InlineData("""{"genre":1,"changed":3}""", $"$.content.changed is {Genres}")]
    [InlineData("""{"genre":1,"either":3}""", $"$.content.either is {Genres}")]
    [InlineData("""{"genre":1,"covers":{"3":"Soft"}}""", $"$.content.covers.3 is {Genres}")]
    [InlineData("""{"genre":1,"parts":[{"genre":1},{"genre":3}]}""", $"$.content.parts[1].genre is {Genres}")]
    [InlineData("""{"genre":1,"note":{"to":3,"$type":"moved"}}""", $"$.content.note.to is {Genres}")]
    [InlineData("""{"genre":1,"covers":{"Prose":2}}""", "$.content.covers.Prose is not one of \"Soft\", \"hard back\"")]
    [InlineData(
        """{"genre":1,"covers":{"Prose":"Torn"}}""",
        "$.content.covers.Prose is a string, and not one of \"Soft\", \"hard back\""
    )]
    public void A_value_that_its_enum_does_not_have_is_bad_content(string book, string problem) =>
        Assert.StartsWith(
            $"Line 1: add takes Book, but {problem} (expected ",
            Read(book).Invalid?.Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("""{"genre":2,"second":null,"spelled":"Prose","changed":null,"covers":{"Poetry":"hard back"}}""")]
    [InlineData("""{"genre":1,"marks":7,"floor":9,"anyNumber":77}""")]
    [InlineData("""{"genre":1,"either":"Prose","note":{"to":3},"added":{"genre":3}}""")]
    [InlineData("""{"genre":1,"paper":"acidFree","scan":"300","scans":{"300":1}}""")]
    public void Members_flags_and_enums_that_ask_for_any_number_pass(string book) =>
        Assert.NotNull(Read(book).GetMessage());

    [Fact]
    public void A_random_content_passes_exactly_if_all_its_enums_are_members()
    {
        Gen<(string Json, bool IsGood)> genre = Gen.Int[0, 41]
            .Select(n =>
                n switch
                {
                    0 => ("0", false),
                    1 => ("3", false),
                    _ => (n % 2 == 0 ? "1" : "2", true),
                }
            );
        Gen<(string Json, bool IsGood)> books = Gen.Recursive<(string Json, bool IsGood)>(
            (depth, inner) =>
                Gen.Select(
                        genre,
                        genre,
                        genre.Array[0, 2],
                        depth < 3 ? inner.Array[0, 2] : Gen.Const(Array.Empty<(string Json, bool IsGood)>())
                    )
                    .SelectMany(
                        (own, moved, others, parts) =>
                            Gen.Shuffle(
                                    new[]
                                    {
                                        $"\"\\u0047enre\": {own.Json}",
                                        $"\"note\": {{\"to\":{moved.Json},\"$type\":\"moved\"}}",
                                        $"\"others\":[{string.Join(',', others.Select(other => other.Json))}]",
                                        $"\"parts\":[{string.Join(',', parts.Select(part => part.Json))}]",
                                        $"\"{new string('x', 70)}\":[{{\"genre\":9}}]",
                                        "\"floor\":9",
                                    }
                                )
                                .Select(fields =>
                                    (
                                        $"{{{string.Join(',', fields)}}}",
                                        others.Concat(parts).Append(own).Append(moved).All(value => value.IsGood)
                                    )
                                )
                    )
        );
        books.Holds(500, book =>
            Assert.Equal(
                (book.IsGood, book.IsGood ? null : typeof(Genre)),
                (
                    Read(book.Json).Message is not null,
                    (Read(book.Json).Invalid as InvalidContentException)?.ExpectedType
                )
            )
        );
    }

    [Fact]
    public void A_content_that_is_an_enum_is_checked() =>
        Assert.Equal(
            $"Line 1: pick takes Genre, but $.content is {Genres}.",
            new MessageSerializer<Shelf>().Read("""{"name":"pick","content":3}""").Invalid?.Message
        );

    [Theory]
    [InlineData("2", typeof(Genre))]
    [InlineData("77", typeof(double))]
    [InlineData("1.0", typeof(double))]
    [InlineData("""{"title":"a","genre":{"x":1}}""", typeof(Scrap))]
    [InlineData("""{"title":"a","genre":"Drama"}""", typeof(Scrap))]
    [InlineData("""{"title":"a","genre":"Prose"}""", typeof(Poem))]
    [InlineData("""{"title":"a"}""", typeof(Leaflet))]
    public void A_union_picks_an_enums_case_by_its_members_and_its_converter(string json, Type chosen) =>
        Assert.IsType(
            chosen,
            Assert
                .IsType<ShelfMessage.Add>(Read($$"""{"genre":1,"mixed":{{json}}}""").GetMessage())
                .Content.Mixed!.Value
        );

    [Fact]
    public void A_converter_for_the_nullable_enum_decides_alone()
    {
        JsonSettings settings = new()
        {
            SerializerOptions = new(JsonSerializerOptions.Web) { Converters = { new NegativeIsNull() } },
        };
        Assert.Null(
            Assert.IsType<ShelfMessage.Add>(Read("""{"genre":1,"second":-1}""", settings).GetMessage()).Content.Second
        );
    }

    [Fact]
    public void A_list_that_is_filled_in_place_is_checked() =>
        Assert.Contains(
            $"$.content.filled[0] is {Genres}",
            new MessageSerializer<Shelf>().Read("""{"name":"pack","content":{"filled":[77]}}""").Invalid?.Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Lenient_settings_let_any_number_through() =>
        Assert.Equal(
            (Genre)77,
            Assert.IsType<ShelfMessage.Add>(Read("""{"genre":77}""", new() { Lenient = true }).Message).Content.Genre
        );

    [Fact]
    public void A_content_with_references_is_checked()
    {
        JsonSettings settings = new()
        {
            SerializerOptions = new(JsonSerializerOptions.Web) { ReferenceHandler = ReferenceHandler.Preserve },
        };
        Assert.NotNull(
            Read("""{"$id":"1","genre":1,"covers":{"$id":"7"},"parts":[{"$ref":"1"}]}""", settings).GetMessage()
        );
        Assert.Equal(
            typeof(Genre),
            Assert
                .IsType<InvalidContentException>(
                    Read("""{"genre":1,"parts":{"$id":"1","$values":[{"genre":3}]}}""", settings).Invalid
                )
                .ExpectedType
        );
    }

    private static ReadOutcome<Shelf> Read(string book, JsonSettings? settings = null) =>
        new MessageSerializer<Shelf>(settings: settings).Read($$"""{"name":"add","content":{{book}}}""");

    [Schema]
    public sealed partial class Shelf;

    [Path<Shelf>]
    public interface IShelf
    {
        void Add(Book book);

        void Pick(Genre genre);

        void Pack(Box box);
    }

    public sealed class Book
    {
        public required Genre Genre { get; set; }

        public Genre? Second { get; set; }

        public Genre Usual { get; set; }

        [JsonConverter(typeof(JsonStringEnumConverter))]
        public Genre Spelled { get; set; }

        [JsonConverter(typeof(JsonNumberEnumConverter<Genre>))]
        public Genre AnyNumber { get; set; }

        public ImmutableArray<Genre> Others { get; set; }

        public Optional<Genre?> Changed { get; set; }

        public GenreOrText? Either { get; set; }

        public Dictionary<Genre, Cover>? Covers { get; set; }

        public List<Book>? Parts { get; set; }

        public Note? Note { get; set; }

        public Marks Marks { get; set; }

        public Floor Floor { get; set; }

        public Paper Paper { get; set; }

        [JsonConverter(typeof(JsonStringEnumConverter))]
        public Scan Scan { get; set; }

        public Dictionary<Scan, int>? Scans { get; set; }

        public Mixed? Mixed { get; set; }
    }

    public sealed class Box
    {
        [JsonObjectCreationHandling(JsonObjectCreationHandling.Populate)]
        public List<Genre> Filled { get; } = [];
    }

    public sealed record Poem(string Title, [property: JsonConverter(typeof(JsonStringEnumConverter))] Genre Genre);

    public sealed record Leaflet(string Title);

    public sealed record Scrap(string Title, JsonElement Genre);

    [JsonConverter(typeof(UnionJsonConverter<Mixed>))]
    public sealed record Mixed : Union
    {
        public Mixed(Genre value)
            : base(value) { }

        public Mixed(double value)
            : base(value) { }

        public Mixed(Poem value)
            : base(value) { }

        public Mixed(Scrap value)
            : base(value) { }

        public Mixed(Leaflet value)
            : base(value) { }
    }

    public sealed class CamelNames() : JsonStringEnumConverter(JsonNamingPolicy.CamelCase);

    private sealed class NegativeIsNull : JsonConverter<Genre?>
    {
        public override Genre? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetInt32() is >= 0 and var number ? (Genre)number : null;

        public override void Write(Utf8JsonWriter writer, Genre? value, JsonSerializerOptions options) =>
            writer.WriteNumberValue((int?)value ?? -1);
    }

    [JsonDerivedType(typeof(Moved), "moved")]
    public record Note;

    public sealed record Moved(Genre To) : Note;

    [JsonConverter(typeof(UnionJsonConverter<GenreOrText>))]
    public sealed record GenreOrText : Union
    {
        public GenreOrText(Genre value)
            : base(value) { }

        public GenreOrText(string value)
            : base(value) { }
    }
}
