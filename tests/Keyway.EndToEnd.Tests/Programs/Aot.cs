using System.ComponentModel.DataAnnotations;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using Keyway;
using Microsoft.Extensions.DependencyInjection;

await using ServiceProvider services = new ServiceCollection()
    .AddAotSubscribers()
    .AddScoped<IMapEvents, Logbook>()
    .AddMap(new() { Routes = Implementation.Of<Routes>() }, map =>
        map.UseValidation().Use<Tracing>().Use(new Tracing()).Use(typeof(RefuseOutside<,>))
    )
    .BuildServiceProvider(validateScopes: true);
var map = services.GetRequiredService<Dispatcher<Map>>();

Console.WriteLine($"dynamic code: {RuntimeFeature.IsDynamicCodeSupported}");
Console.WriteLine(await map.SendAsync(Map.Routes.Move, new Step(2, ["a"])));
Console.WriteLine(await map.SendJsonAsync("""{"content":{"length":3,"tags":[]},"name":"routes.move"}"""u8));
Console.WriteLine(await map.SendAsync(Map.Routes.Walk, 3).CountAsync());
await map.SendAsync(Map.Arrived, new Point(1, 2));
await services.GetRequiredService<IEventPublisher>().PublishAsync(new Point(3, 4));
await services.GetRequiredService<IDispatcher<Map>>().WithScopePerCall().SendAsync(Map.Arrived, new Point(5, 6));
Console.WriteLine(JsonSerializer.Serialize(new Plan(new MapMessage.Routes.Walk(1)), MapJson.Default.Plan));
foreach (
    string content in (string[])
        [
            """{"length":0,"tags":[]}""",
            """{"tags":[]}""",
            """{"length":1,"tags":[null]}""",
            """{"length":1,"tags":[],"day":7}""",
        ]
)
{
    try
    {
        await map.SendJsonAsync($$"""{"name":"routes.move","content":{{content}}}""");
    }
    catch (InvalidContentException invalid)
    {
        Console.WriteLine($"invalid: {invalid.Errors.Keys.Single()}");
    }
}

Console.WriteLine(Map.Routes.Move.Failures[0].DetailsType!.Name);
await ZooTour.RunAsync();

Console.WriteLine(await map.SendAsync(Map.Routes.Jump, new(from: new Point(1, 2), length: 3)));
Console.WriteLine(await map.SendJsonAsync("""{"name":"routes.jump","content":{"length":2,"from":{"x":1,"y":1}}}"""));
Console.WriteLine(await map.SendAsync(Map.Routes.Jump, new(new Point(1, 2), length: 9, note: "far")));
Console.WriteLine(new MessageSerializer<Map>().Write(new MapMessage.Routes.Jump(new(new Point(1, 2), 3))));
Console.WriteLine(await map.SendJsonAsync("""{"name":"routes.look"}"""));
foreach (
    string content in (string[])
        ["""{"from":{"x":1,"y":1},"length":0}""", """{"from":{"x":1,"y":1},"length":1,"note":null}"""]
)
{
    try
    {
        await map.SendJsonAsync($$"""{"name":"routes.jump","content":{{content}}}""");
    }
    catch (InvalidContentException invalid)
    {
        Console.WriteLine($"invalid: {invalid.Errors.Keys.Single()}");
    }
}

[Schema(JsonContext = typeof(MapJson))]
internal sealed partial class Map;

internal readonly record struct Point(int X, int Y);

internal sealed record Step([Range(1, 9)] int Length, string[] Tags, DayOfWeek? Day = DayOfWeek.Monday);

internal interface IFallible<TSelf>
    where TSelf : IFallible<TSelf>
{
    static abstract TSelf Fail(string note);
}

internal readonly record struct Attempt<T>(T? Value, string Note) : IFallible<Attempt<T>>
{
    public static Attempt<T> Fail(string note) => new(default, note);
}

internal sealed class RefuseOutside<TContent, TResult> : IActionMiddleware<TContent, TResult>
    where TResult : IFallible<TResult>
{
    public async ValueTask<TResult> InvokeAsync(Call<TContent, TResult> call)
    {
        try
        {
            return await call.NextAsync();
        }
        catch (ArgumentOutOfRangeException)
        {
            return TResult.Fail("off the map");
        }
    }
}

internal sealed record Plan(Message<Map> Next);

[Path<Map>("routes")]
internal interface IRoutes
{
    [Failure<Point>("blocked")]
    Point Move(Step step);

    IAsyncEnumerable<Point> Walk(int steps);

    Attempt<int> Jump(Point from, [Range(1, 9)] int length, string note = "none") =>
        length < 5 ? new(from.X + length, note) : throw new ArgumentOutOfRangeException(nameof(length));

    Attempt<string> Look(string where = "north") => new(where, "none");
}

[Path<Map>]
[Events]
internal interface IMapEvents
{
    void Arrived(Point point);
}

internal sealed class Routes : IRoutes
{
    public Point Move(Step step) => new(step.Length, 0);

    public IAsyncEnumerable<Point> Walk(int steps) => AsyncEnumerable.Range(0, steps).Select(x => new Point(x, 0));
}

internal sealed class Logbook : IMapEvents
{
    public void Arrived(Point point) => Console.WriteLine($"arrived at {point.X},{point.Y}");
}

internal sealed class Beacon(CallerInfo caller) : IMapEvents
{
    public void Arrived(Point point) => Console.WriteLine($"beacon at {point.X} with {caller.Headers.Count} headers");
}

internal sealed class Tracing : IActionMiddleware
{
    public async ValueTask<TResult> InvokeAsync<TContent, TResult>(Call<TContent, TResult> call) =>
        await call.NextAsync() is var result && result is Point point
            ? (TResult)(object)(point with { Y = point.Y + 1 })
            : result;
}

[JsonSerializable(typeof(Attempt<int>))]
[JsonSerializable(typeof(Attempt<string>))]
[JsonSerializable(typeof(Plan))]
[JsonSerializable(typeof(Point))]
[JsonSerializable(typeof(Step))]
internal sealed partial class MapJson : JsonSerializerContext;
