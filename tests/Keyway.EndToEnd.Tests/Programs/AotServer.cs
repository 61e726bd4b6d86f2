using System.Net.ServerSentEvents;
using System.Text.Json.Serialization;
using Keyway;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Authorization.Infrastructure;

[assembly: Curfew]


// Some guards are misplaced on purpose, to show that the server refuses their actions.
#pragma warning disable KW0402, KW0404

WebApplicationBuilder builder = WebApplication.CreateSlimBuilder(args);
builder.Services.AddMap(map => map.UseValidation()).AddAuthorization();
builder.Services.AddVault(new() { Desk = Implementation.Of<Desk>(), Porch = Implementation.Of<Porch>() }, vault =>
    vault.Handle(Vault.Function, [Staff] (_, _, _) => ValueTask.FromResult(1))
);
builder.Services.AddSafe();
WebApplication app = builder.Build();
app.MapSchema<Map>();
app.MapJsonRpc<Map>("/rpc");
app.MapJsonRpcWebSocket<Map>("/rpc");
app.MapJsonRpc<Vault>("/vault");
app.MapJsonRpc<Vault>("/curfew");
app.MapJsonRpc<Safe>("/safe");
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
app.MapGet("/self/streams", async context =>
{
    using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false })
    {
        BaseAddress = new(app.Urls.Single()),
    };
    Dispatcher<Map> map = http.CreateDispatcher<Map>();
    SseItem<Point> own = await map.SendAsync(Map.Trail).SingleAsync();
    SseItem<string> plain = await map.SendAsync(Map.Signs).SingleAsync();
    await context.Response.WriteAsync($"{own.EventType} {own.EventId} {own.Data.Y}, ");
    await context.Response.WriteAsync($"{plain.EventId} {plain.Data} {plain.ReconnectionInterval}");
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

    public IAsyncEnumerable<SseItem<Point>> Trail() =>
        AsyncEnumerable.Repeat(new SseItem<Point>(new(1, 2), "step") { EventId = "01" }, 1);

    [Http("GET", "/signs", StreamsAs = "text/event-stream")]
    public IAsyncEnumerable<SseItem<string>> Signs() =>
        AsyncEnumerable.Repeat(new SseItem<string>("stop") { EventId = "02", ReconnectionInterval = new(0, 0, 3) }, 1);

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
[JsonSerializable(typeof(SseItem<Point>))]
[JsonSerializable(typeof(SseItem<string>))]
internal sealed partial class MapJson : JsonSerializerContext;

// Each action below has one guard, at a place that only reflection ever looks at.
[Schema(JsonContext = typeof(VaultJson))]
internal sealed partial class Vault;

[Schema(JsonContext = typeof(VaultJson))]
internal sealed partial class Safe : IStaffOnly;

[AttributeUsage(AttributeTargets.All)]
internal sealed class StaffAttribute : AuthorizeAttribute;

// This guard holds for every action of the program, so it refuses only the calls to one address.
[AttributeUsage(AttributeTargets.Assembly)]
internal sealed class CurfewAttribute : Attribute, IAuthorizationRequirementData
{
    public IEnumerable<IAuthorizationRequirement> GetRequirements() =>
        [new AssertionRequirement(context => context.Resource is not HttpContext { Request.Path.Value: "/curfew" })];
}

// Each marker serves one case, so that what is kept for one case cannot save another.
[Staff]
internal interface IStaffOnly;

[Staff]
internal interface IStaffContent;

[Staff]
internal interface IStaffResult;

[Staff]
internal interface IStaffItem;

[Staff]
internal interface IStaffPart;

[Staff]
internal interface IStaffArea;

[InProcess]
internal interface IInternalContent;

internal sealed record MarkedContent : IStaffContent;

internal sealed record MarkedResult : IStaffResult;

internal sealed record MarkedItem : IStaffItem;

internal sealed record MarkedPart : IStaffPart;

internal sealed record InternalContent : IInternalContent;

[Staff]
internal abstract record GuardedBase;

internal sealed record DerivedContent : GuardedBase;

internal sealed record WithGuardedProperty([property: Staff] int Id);

internal sealed record WithGuardedParameter([Staff] int Id);

internal sealed record WithMarkedPart(MarkedPart? Part);

internal static class Hidden
{
    public sealed record Content : IPrivateMarker;

    [Staff]
    private interface IPrivateMarker;
}

internal interface IGuardedMethods<TContent>
{
    [Staff]
    int InterfaceMethod(TContent content);

    int InterfaceParameter([Staff] TContent content);
}

internal abstract class RoomsBase
{
    [Staff]
    public virtual int Overridden() => 0;

    public virtual int OverriddenParameter([Staff] int content) => 0;
}

[Path<Vault>]
internal sealed class Rooms : RoomsBase, IGuardedMethods<int>
{
    public int Open() => 1;

    public int Function() => 1;

    public int ContentMarker(MarkedContent? content) => 1;

    public int PrivateMarker(Hidden.Content? content) => 1;

    public int ItemMarker(List<MarkedItem>? content) => 1;

    public int ContentBase(DerivedContent? content) => 1;

    public MarkedResult? ResultMarker() => null;

    public int InProcessMarker(InternalContent? content) => 1;

    public int Parameter([Staff] int content) => 1;

    [return: Staff]
    public int ReturnValue() => 1;

    public int InterfaceMethod(int content) => 1;

    public int InterfaceParameter(int content) => 1;

    public override int Overridden() => 1;

    public override int OverriddenParameter(int content) => 1;

    public int InsideProperty(WithGuardedProperty? content) => 1;

    public int InsideParameter(WithGuardedParameter? content) => 1;

    public int InsideMarker(WithMarkedPart? content) => 1;
}

[Path<Vault>]
internal sealed class Area : IStaffArea
{
    public int PathMarker() => 1;
}

[Staff]
internal static class Wing
{
    [Path<Vault>]
    internal sealed class Room
    {
        public int Enclosed() => 1;
    }
}

[Path<Vault>]
internal interface IDesk
{
    int HandlerMethod();
}

internal sealed class Desk : IDesk
{
    [Staff]
    public int HandlerMethod() => 1;
}

[Path<Vault>]
internal interface IPorch
{
    int DefaultBody();
}

internal interface IGuardedPorch : IPorch
{
    [Staff]
    int IPorch.DefaultBody() => 1;
}

internal sealed class Porch : IGuardedPorch;

[Path<Safe>]
internal sealed class Drawer
{
    public int SchemaMarker() => 1;
}

[JsonSerializable(typeof(int))]
[JsonSerializable(typeof(MarkedContent))]
[JsonSerializable(typeof(MarkedResult))]
[JsonSerializable(typeof(List<MarkedItem>))]
[JsonSerializable(typeof(Hidden.Content))]
[JsonSerializable(typeof(DerivedContent))]
[JsonSerializable(typeof(InternalContent))]
[JsonSerializable(typeof(WithGuardedProperty))]
[JsonSerializable(typeof(WithGuardedParameter))]
[JsonSerializable(typeof(WithMarkedPart))]
internal sealed partial class VaultJson : JsonSerializerContext;
