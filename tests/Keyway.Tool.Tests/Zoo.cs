using System.Text.Json;
using System.Text.Json.Serialization;
using CsCheck;
using Microsoft.AspNetCore.Authorization;

namespace Keyway.Tool.Tests;

/// <summary>Types of many kinds. Docs may hold */ and @ts-ignore, as <c>text</c>.</summary>
[Schema(JsonContext = typeof(ZooJson))]
public sealed partial class Zoo;

[Path<Zoo>]
public static class Keepers
{
    /// <summary>Returns its <see cref="Sample"/>.</summary>
    public static Sample Echo(Sample sample) => sample;

    [Authorize(Roles = "keeper,vet")]
    [Next<Cages>(nameof(Cages.Open), Name = "Cage")]
    public static void Feed() { }
}

[Path<Zoo>("\"cages\"]")]
public sealed class Cages
{
    public void Open() { }

    [InProcess]
    public void Unlock() { }
}

[JsonConverter(typeof(JsonStringEnumConverter<Colour>))]
public enum Colour
{
    Red,

    [JsonStringEnumMemberName("dark green")]
    Green,
}

/// <summary>Its name is that of a global in JavaScript.</summary>
[Flags]
public enum Map : long
{
    North = 1,
    Beyond = 1L << 60,
}

public sealed record Tree(string Name, Tree[] Children);

public sealed record Page<T>(T[] Items, int? Next, T? First = default, Dictionary<int, (T, T?)>? Pairs = null);

public sealed record Noted<T>((T, string?, string) Row);

[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(Cat), "cat")]
[JsonDerivedType(typeof(Dog), 2)]
public abstract record Pet;

public sealed record Cat(int Lives) : Pet;

public sealed record Dog(List<string> Tricks) : Pet;

[JsonConverter(typeof(Converter))]
public sealed record Opaque(int Value)
{
    public sealed class Converter : JsonConverter<Opaque>
    {
        public override Opaque Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            new(reader.GetInt32());

        public override void Write(Utf8JsonWriter writer, Opaque value, JsonSerializerOptions options) =>
            writer.WriteNumberValue(value.Value);
    }
}

public sealed record Sample(
    long BigNumber,
    [property: JsonNumberHandling(JsonNumberHandling.WriteAsString | JsonNumberHandling.AllowReadingFromString)]
        decimal Exact,
    decimal Price,
    double Ratio,
    DateOnly Day,
    DateTimeOffset When,
    TimeSpan Span,
    Guid Id,
    byte[] Bytes,
    int? Maybe,
    Colour? Colour,
    DayOfWeek Numbered,
    [property: JsonConverter(typeof(JsonStringEnumConverter<DayOfWeek>))] DayOfWeek Weekday,
    Dictionary<Colour, int> ByColour,
    Dictionary<string, int[]?> ByName,
    List<string?> Notes,
    [property: JsonPropertyName("odd */ \"name\"")] bool Odd,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Sometimes,
    (int, bool) Pair,
    Page<Tree> Page,
    Pet Pet,
    Opaque Opaque,
    Message<Zoo, None>? Then,
    Map Map = Map.North,
    Page<string?>? Gaps = null,
    Noted<int>? Noted = null
)
{
    private static readonly Gen<string> Text = Gen.Char["a\"\\é 1\n"].Array[0, 20].Select(chars => new string(chars));
    private static readonly Gen<Tree> Trees = Gen.Select(Text, Text.Array[0, 2], (name, leaves) =>
        new Tree(name, [.. leaves.Select(leaf => new Tree(leaf, []))])
    );
    private static readonly Gen<Pet> Pets = Gen.OneOf<Pet>(
        Gen.Int.Select(lives => new Cat(lives)),
        Text.List[0, 2].Select(tricks => new Dog(tricks))
    );

    [JsonIgnore]
    public string Secret => "hidden";

    public static Gen<Sample> Random { get; } =
        Gen.Select(
            Gen.Select(
                Gen.Long,
                Gen.Decimal,
                Gen.Int,
                Gen.Double[-1e9, 1e9],
                Gen.DateOnly,
                Gen.DateTimeOffset,
                Gen.TimeSpan,
                Gen.Guid
            ),
            Gen.Select(
                Gen.Byte.Array[0, 5],
                Gen.Int.Nullable(),
                Gen.Enum<Colour>().Nullable(),
                Gen.Enum<DayOfWeek>(),
                Gen.Enum<Colour>().Array[0, 2],
                Gen.Int.Array[0, 2].Null(),
                Text.Null().List[0, 3],
                Gen.Bool
            ),
            Gen.Select(Text.Null(), Trees.Array[0, 2], Pets, Gen.Bool),
            (a, b, c) =>
                new Sample(
                    a.Item1,
                    a.Item2,
                    a.Item3 / 100m,
                    a.Item4,
                    a.Item5,
                    a.Item6,
                    a.Item7,
                    a.Item8,
                    b.Item1,
                    b.Item2,
                    b.Item3,
                    b.Item4,
                    b.Item4,
                    b.Item5.Distinct().ToDictionary(colour => colour, _ => 1),
                    new() { ["key"] = b.Item6 },
                    b.Item7,
                    b.Item8,
                    c.Item1,
                    (a.Item3, c.Item4),
                    new(c.Item2, b.Item2),
                    c.Item3,
                    new(a.Item3),
                    c.Item4 ? new ZooMessage.Cages.Open() : null
                )
        );
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, IncludeFields = true)]
[JsonSerializable(typeof(Sample))]
internal sealed partial class ZooJson : JsonSerializerContext;
