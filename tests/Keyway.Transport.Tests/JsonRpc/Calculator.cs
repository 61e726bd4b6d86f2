using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Authorization;

namespace Keyway.Transport.Tests;

/// <summary>The methods of the specification's examples, and more for particular tests.</summary>
[Schema]
public sealed partial class Calculator;

public sealed record Subtraction(int Minuend, int Subtrahend, int Offset = 0);

public readonly record struct Size(int Width, int Height);

[JsonConverter(typeof(UnionJsonConverter<Figure>))]
public sealed record Figure : Union
{
    public Figure(int side)
        : base(side) { }

    public Figure(Subtraction difference)
        : base(difference) { }
}

[Path<Calculator>]
public sealed class Calculations(Witness witness)
{
    public int Subtract(Subtraction operands) => operands.Minuend - operands.Subtrahend + operands.Offset;

    public int Sum(int[] numbers) => numbers.Sum();

    public void Update(int[] numbers) => witness.Saw($"update {numbers.Length}");

    [Method("notify_hello")]
    public void Hello(int number) => witness.Saw($"hello {number}");

    [Method("get_data")]
    public object[] Data() => ["hello", 5];

    public int Area(Size size) => size.Width * size.Height;

    public bool IsSide(Figure figure) => figure.Value is int;

    public string Echo(string text) => text;

    public string Repeat(int count) => new('x', count);

    public int Rows(int[][] rows) => rows.Length;

    public JsonElement Any(JsonElement value) => value;

    public double Unserializable() => double.NaN;

    public Task Wait(CancellationToken cancellation) => witness.WaitUntilCancelledAsync(cancellation);

    public IAsyncEnumerable<int> Count(int to) => AsyncEnumerable.Range(1, to);

    [Authorize]
    public void Secret() => witness.Saw("secret");

    [InProcess]
    public void Local() => witness.Saw("local");
}
