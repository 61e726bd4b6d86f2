using System.Text.Json.Nodes;
using static Keyway.Tool.Tests.Tools;

namespace Keyway.Tool.Tests;

/// <summary>The running shop, as other people's tools and a browser see it.</summary>
public sealed class ShopTests : IAsyncLifetime
{
    private readonly Scratch _folder = new();
    private RunningServer _shop = null!;

    public async ValueTask InitializeAsync() =>
        _shop = await RunningServer.StartAsync(_folder.Root, "dotnet", Command.Built("Shop"));

    public ValueTask DisposeAsync()
    {
        _shop.Dispose();
        _folder.Dispose();
        return default;
    }

    [Fact]
    public async Task Its_document_passes_Redocly_and_a_client_made_from_it_calls_it()
    {
        _folder.Write("shop.json", await ExportAsync(Command.Built("Shop"), "Shop", "openapi", "--server", "/api"));
        (await NodeAsync(_folder.Root, "node_modules/@redocly/cli/bin/cli.js", "lint", "shop.json")).AssertSuccess();
        (
            await NodeAsync(
                _folder.Root,
                "node_modules/openapi-typescript/bin/cli.js",
                "shop.json",
                "--output",
                "paths.d.ts"
            )
        ).AssertSuccess();
        Directory.CreateSymbolicLink(_folder.PathOf("node_modules"), Checkout.PathOf("tests/node/node_modules"));
        CopyScript(_folder, "openapi-client.ts");
        await CompileAsync(_folder);
        Assert.Equal(
            ["ok"],
            (await NodeAsync(_folder.Root, _folder.PathOf("openapi-client.js"), _shop.Address)).AssertSuccess().Lines
        );
    }

    [Fact]
    public async Task The_frameworks_own_document_agrees_with_the_export()
    {
        JsonNode exported = JsonNode.Parse(await ExportAsync(Command.Built("Shop"), "Shop", "openapi"))!;
        JsonNode served = JsonNode.Parse(await _shop.Client.GetStringAsync("/openapi/v1.json"))!;
        Assert.Equal(Operations(exported, "/api"), Operations(served, ""));
        Assert.Contains("post /api/orders () NewOrder -> 201 Order, 404, 409", Operations(served, ""));

        static IEnumerable<string> Operations(JsonNode document, string prefix) =>
            document["paths"]!
                .AsObject()
                .SelectMany(path =>
                    path.Value!.AsObject()
                        .Select(verb =>
                            $"{verb.Key} {prefix}{path.Key} ({string.Join(", ", OpenApiTests.Parameters(verb.Value!))}) {Type(verb.Value!["requestBody"])} -> "
                            + string.Join(
                                ", ",
                                verb.Value["responses"]!
                                    .AsObject()
                                    .Where(reply => reply.Key is not ("400" or "default"))
                                    .OrderBy(reply => reply.Key)
                                    .Select(reply =>
                                        reply.Key[0] == '2' ? $"{reply.Key} {Type(reply.Value)}" : reply.Key
                                    )
                            )
                        )
                )
                .Order();

        static string? Type(JsonNode? body) =>
            body?["content"]?.AsObject().Single().Value!["schema"] is { } schema
                ? ((string?)(schema["items"] ?? schema)["$ref"])?.Split('/')[^1]
                : null;
    }

    [Fact]
    public async Task Its_page_is_built_from_the_current_schema()
    {
        (
            await KeywayAsync(
                Command.Built("Shop"),
                "--format",
                "typescript",
                "--output",
                "samples/Shop/web/shop.ts",
                "--check"
            )
        ).AssertSuccess();
        (
            await NodeAsync(
                null,
                "node_modules/typescript/bin/tsc",
                "-p",
                "samples/Shop/web",
                "--outDir",
                _folder.PathOf("js")
            )
        ).AssertSuccess();
        Assert.All(["page.js", "shop.js"], name =>
            Assert.Equal(
                File.ReadAllText(_folder.PathOf($"js/{name}")).ReplaceLineEndings("\n"),
                Checkout.Read($"samples/Shop/wwwroot/js/{name}")
            )
        );
    }

    [Fact]
    public async Task Its_page_places_an_order_follows_it_and_shows_errors_in_a_browser()
    {
        Directory.CreateDirectory(Checkout.PathOf("artifacts/screenshots"));
        Assert.Equal(
            ["ok"],
            (
                await NodeAsync(
                    null,
                    "shop-page.mjs",
                    Needs.Program("chromium"),
                    _shop.Address,
                    Checkout.PathOf("artifacts/screenshots")
                )
            )
                .AssertSuccess()
                .Lines
        );
    }
}
