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
    using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(app.Urls.Single()) };
    Dispatcher<Map> map = http.CreateDispatcher<Map>();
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

[Path<Map>]
internal sealed class Points
{
    [Http("GET", "/points/{x}")]
    [Failure<Point>("outside")]
    public Point Find(Search search) => search.X >= 0 ? new(search.X, search.Y) : throw new FailureException<Point>("outside", "Off the map.", new(search.X, search.Label!.Length));

    public IAsyncEnumerable<Point> Walk(int steps) => AsyncEnumerable.Range(0, steps).Select(x => new Point(x, 0));

    [Authorize]
    public int Treasure() => 1;
}

[JsonSerializable(typeof(Point))]
[JsonSerializable(typeof(Search))]
internal sealed partial class MapJson : JsonSerializerContext;
