using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Authorization;

namespace Keyway.CSharp15.Tests;

public union Pet(Cat, Dog, string);

/// <summary>The cases have the same fields.</summary>
public union Fowl(Hen, Duck);

public union Animal(Pet, Wolf);

public union Flock(Hen[], Duck[]);

public union Id(int, string);

public union Score(int?, bool);

public union Several<T>(T, List<T>);

public union Found(Figure, Nothing);

public union Errand(Message<Farm>, string);

public union Locked(Cat, Secret);

public union Ping(Pong, int);

public union Pong(Ping, string);

[JsonConverter(typeof(AlwaysSeven))]
public union Converted(int, string);

public closed record Figure(string? Label = null);

public sealed record Circle([Range(1, 9)] int Radius, DayOfWeek? Drawn = null) : Figure;

public closed record Polygon : Figure;

public sealed record Square(int Side) : Polygon;

public sealed record Rhombus(int Side) : Polygon;

public closed record Outcome<T>;

public sealed record Done<T>(T Value) : Outcome<T>;

public sealed record Batch<T>(int Count) : Outcome<T[]>;

public sealed record Mute(string Why) : Outcome<string>;

[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
public closed record Light;

public sealed record Dark : Light;

public sealed record Lit(int Lumen) : Light;

[JsonDerivedType(typeof(Cash), "coins")]
public closed record Payment;

public sealed record Cash(int Cents) : Payment;

public closed record Vehicle;

public abstract record Wheeled : Vehicle;

public closed record Door;

[Authorize]
public sealed record BackDoor(string Code) : Door;

public partial union Barn(int, string)
{
    [Schema]
    public sealed partial class Loft;

    [Path<Loft>]
    public static class LoftActions
    {
        public static int Count() => 1;
    }
}
