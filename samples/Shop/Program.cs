using Keyway;
using TeaShop;

WebApplicationBuilder builder = WebApplication.CreateSlimBuilder(args);
builder.Services.AddShopModule(builder.Configuration["database"] ?? "shop.db");

// Leaving a path out of this table is a build error.
builder.Services.AddShop(
    new() { Catalog = ShopModule.Catalog, Orders = ShopModule.Orders, Shipping = ShopModule.Shipping },
    shop => shop.UseValidation());

await using WebApplication app = builder.Build();
await Tour.RunAsync(app.Services.GetRequiredService<Dispatcher<Shop>>());
