using System.ComponentModel.DataAnnotations;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Authorization;

namespace Keyway.CSharp15.Tests;

[Schema]
public sealed partial class Farm;

[Path<Farm>]
public static class FarmActions
{
    public static Pet Pet(Pet pet) => pet;

    public static Figure Figure(Figure figure) => figure;

    public static Yard Yard(Yard yard) => yard;

    public static Kennel Kennel(Kennel kennel) => kennel;

    public static Pet Nobody() => default;

    [Http("GET", "/animals/{id}")]
    public static Id Find(Id id) => id;

    public static string Run(Errand errand) => errand is string ? "it is text" : "it is a message";

    [Authorize]
    public static int Sell() => 1;
}

/// <summary>The same types as <see cref="Farm"/> has, with generated metadata.</summary>
[Schema(JsonContext = typeof(FarmJson))]
public sealed partial class NativeFarm;

[Path<NativeFarm>]
public static class NativeFarmActions
{
    public static Yard Yard(Yard yard) => yard;
}

public sealed record Yard(
    Pet? Pet = null,
    List<Pet>? Pets = null,
    Dictionary<string, Fowl>? Fowls = null,
    Animal? Animal = null,
    Flock? Flock = null,
    Score[]? Scores = null,
    Several<int>? Several = null,
    Found? Found = null,
    Figure[]? Figures = null,
    Outcome<string>? Text = null,
    Outcome<int[]>? Numbers = null,
    Light? Light = null,
    Payment? Payment = null,
    Handmade? Handmade = null,
    Provided? Provided = null,
    Converted? Converted = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] Optional<Pet> Patch = default
);

public sealed class Kennel
{
    public Pet Resident { get; set; }
}

public sealed record Cat([MinLength(2)] string Name);

public sealed record Dog(string Name, DayOfWeek Bath);

public sealed record Wolf(string Name);

public sealed record Hen(int Eggs);

public sealed record Duck(int Eggs);

public sealed record Nothing;

[Authorize]
public sealed record Secret(string Code);

[Union]
public sealed class Handmade
{
    public Handmade(in int count) => Value = count;

    [Discriminator("bird", "duck")]
    public Handmade(Duck duck) => Value = duck;

    public object? Value { get; }
}

[Union]
public sealed class Provided : Provided.IUnionMembers
{
    private readonly object _value;

    private Provided(object value) => _value = value;

    public interface IUnionMembers
    {
        object? Value { get; }

        static Provided Create(bool flag) => new(flag);

        static Provided Create(Hen hen) => new(hen);
    }

    object? IUnionMembers.Value => _value;
}

public sealed class AlwaysSeven : JsonConverter<Converted>
{
    public override Converted Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => 7;

    public override void Write(Utf8JsonWriter writer, Converted value, JsonSerializerOptions options) =>
        writer.WriteStringValue($"own {value.Value}");
}

[JsonSerializable(typeof(Yard))]
[JsonSerializable(typeof(Cat))]
[JsonSerializable(typeof(Dog))]
[JsonSerializable(typeof(Wolf))]
[JsonSerializable(typeof(Hen[]))]
[JsonSerializable(typeof(Duck[]))]
[JsonSerializable(typeof(bool))]
[JsonSerializable(typeof(List<int>))]
[JsonSerializable(typeof(Nothing))]
[JsonSerializable(typeof(Circle))]
[JsonSerializable(typeof(Square))]
[JsonSerializable(typeof(Rhombus))]
[JsonSerializable(typeof(Done<string>))]
[JsonSerializable(typeof(Done<int[]>))]
[JsonSerializable(typeof(Batch<int>))]
[JsonSerializable(typeof(Mute))]
[JsonSerializable(typeof(Dark))]
[JsonSerializable(typeof(Lit))]
internal sealed partial class FarmJson : JsonSerializerContext;
