using Keyway;
using Scalar.AspNetCore;
using TeaShop;

// Shop [--urls URL] [--database FILE]   serves the shop
// Shop tour [--server URL]              visits it, in process or on a server
bool isTour = args is ["tour", ..];
WebApplicationBuilder builder = WebApplication.CreateSlimBuilder(new WebApplicationOptions { Args = args[(isTour ? 1 : 0)..], ContentRootPath = AppContext.BaseDirectory });
builder.Logging.AddFilter("Microsoft.AspNetCore", LogLevel.Warning).AddFilter("System.Net.Http", LogLevel.Warning);

if (builder.Configuration["server"] is { } server)
{
    builder.Services.AddHttpDispatcher<Shop>(new Uri(new Uri(server), "api"));
}
else
{
    builder.Services.AddShopModule(builder.Configuration["database"] ?? "shop.db");

    // Leaving a path out of this table is a build error.
    builder.Services.AddShop(
        new() { Catalog = ShopModule.Catalog, Orders = ShopModule.Orders, Shipping = ShopModule.Shipping },
        shop => shop.UseValidation());
}

builder.Services.AddOpenApi();
await using WebApplication app = builder.Build();
if (isTour)
{
    await Tour.RunAsync(app.Services.GetRequiredService<Dispatcher<Shop>>());
    return;
}

app.UseDefaultFiles().UseStaticFiles();
app.MapOpenApi();
app.MapScalarApiReference("/reference", reference => reference.DisableDefaultFonts().DisableTelemetry().DisableAgent().DisableMcp().HideDeveloperTools());

app.MapSchema<Shop>("/api");
app.MapJsonRpc<Shop>("/rpc");
app.MapJsonRpcWebSocket<Shop>("/rpc");
await app.RunAsync(app.Configuration["urls"] is null ? "http://127.0.0.1:5080" : null);
