using System.Text.Json.Serialization;
using Keyway;
using Microsoft.AspNetCore.Authorization;

WebApplicationBuilder builder = WebApplication.CreateSlimBuilder(args);
builder.Services.AddMap(map => map.UseValidation()).AddAuthorization();
WebApplication app = builder.Build();
app.MapSchema<Map>();
app.MapJsonRpc<Map>("/rpc");
app.MapJsonRpcWebSocket<Map>("/rpc");
app.MapWebhook<Map>("/hook", new() { Format = MessageFormat.Default, AllowUnsigned = true });

// The client is native too: this calls the server that it runs in.
app.MapGet("/self", async context =>
{
    using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false })
    {
        BaseAddress = new(app.Urls.Single()),
    };
    Dispatcher<Map> map = http.CreateDispatcher<Map>();
    Mark mark = await map.SendAsync(Map.Draw, new Sketch(new(7), new([1], FileName: "red")));
    await context.Response.WriteAsync($"{mark.Ink.Value?.Value} at {mark.Place}, ");
    try
    {
        await map.SendAsync(Map.Find, new Search(-await map.SendAsync(Map.Walk, 3).CountAsync(), "a"));
    }
    catch (FailureException<Point> failure)
    {
        await context.Response.WriteAsync($"{failure.Details}");
    }
});
await app.RunAsync();

[Schema(JsonContext = typeof(MapJson))]
internal sealed partial class Map;

internal readonly record struct Point(int X, int Y);

internal sealed record Search(int X, [InHeader("X-Label")] string? Label, int Y = 0);

internal sealed record Sketch(Place Place, FileData Image);

internal sealed record Mark(
    Place Place,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] Optional<Ink?> Ink
);

[JsonConverter(typeof(OpenEnumJsonConverter<Ink>))]
internal readonly record struct Ink(string Value) : IOpenEnumValue;

[JsonConverter(typeof(UnionJsonConverter<Place>))]
internal sealed record Place : Union
{
    public Place(Point value)
        : base(value) { }

    public Place(int value)
        : base(value) { }
}

[Path<Map>]
internal sealed class Points
{
    [Http("GET", "/points/{x}")]
    [Failure<Point>("outside")]
    public Point Find(Search search) =>
        search.X >= 0
            ? new(search.X, search.Y)
            : throw new FailureException<Point>("outside", "Off the map.", new(search.X, search.Label!.Length));

    public IAsyncEnumerable<Point> Walk(int steps) => AsyncEnumerable.Range(0, steps).Select(x => new Point(x, 0));

    [Http("POST", "/marks", Consumes = "multipart/form-data")]
    public Mark Draw(Sketch sketch) =>
        new(sketch.Place, sketch.Image.Data.Length > 0 ? new Ink(sketch.Image.FileName!) : null);

    [Authorize]
    public int Treasure() => 1;
}

[JsonSerializable(typeof(Ink?))]
[JsonSerializable(typeof(Mark))]
[JsonSerializable(typeof(Sketch))]
[JsonSerializable(typeof(Point))]
[JsonSerializable(typeof(Search))]
internal sealed partial class MapJson : JsonSerializerContext;
