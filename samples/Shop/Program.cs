using Keyway;
using NATS.Client.Core;
using Scalar.AspNetCore;
using TeaShop;

// Shop [--urls URL] [--database FILE]   serves the shop
// Shop tour [--server URL]              visits it, in process or on a server
// With --nats URL, either sends its calls to workers, and with --role worker too, Shop is one of those.
bool isTour = args is ["tour", ..];
WebApplicationBuilder builder = WebApplication.CreateSlimBuilder(
    new WebApplicationOptions { Args = args[(isTour ? 1 : 0)..], ContentRootPath = AppContext.BaseDirectory }
);
builder.Logging.AddFilter("Microsoft.AspNetCore", LogLevel.Warning).AddFilter("System.Net.Http", LogLevel.Warning);

string? nats = builder.Configuration["nats"];
bool isWorker = builder.Configuration["role"] == "worker";
IHealthChecksBuilder health = builder.Services.AddHealthChecks();
if (nats is not null)
{
    builder.Services.AddSingleton<INatsConnection>(_ => new NatsConnection(new() { Url = nats }));
    health.AddNatsCheck();
}

if (builder.Configuration["server"] is { } server)
{
    builder.Services.AddHttpDispatcher<Shop>(new Uri(new Uri(server), "api"));
}
else if (nats is not null && !isWorker)
{
    builder.Services.AddNatsDispatcher<Shop>();
}
else
{
    builder.Services.AddShopModule(builder.Configuration["database"] ?? "shop.db");

    // Leaving a path out of this table is a build error.
    builder.Services.AddShop(
        new()
        {
            Catalog = ShopModule.Catalog,
            Orders = ShopModule.Orders,
            Shipping = ShopModule.Shipping,
        },
        shop => shop.UseValidation()
    );
}

if (isWorker)
{
    builder.Services.AddNatsWorker<Shop>(new() { Paths = builder.Configuration["paths"]?.Split(',') });
}

builder.Services.AddOpenApi();
await using WebApplication app = builder.Build();
if (isTour)
{
    await Tour.RunAsync(app.Services.GetRequiredService<Dispatcher<Shop>>());
    return;
}

app.MapHealthChecks("/health");
if (!isWorker)
{
    app.UseDefaultFiles().UseStaticFiles();
    app.MapOpenApi();
    app.MapScalarApiReference("/reference", reference =>
        reference.DisableDefaultFonts().DisableTelemetry().DisableAgent().DisableMcp().HideDeveloperTools()
    );

    app.MapSchema<Shop>("/api");
    app.MapJsonRpc<Shop>("/rpc");
    app.MapJsonRpcWebSocket<Shop>("/rpc");
}

// Workers take any free port, so that several can run on one machine.
await app.RunAsync(app.Configuration["urls"] is null ? $"http://127.0.0.1:{(isWorker ? 0 : 5080)}" : null);
