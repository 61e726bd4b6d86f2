using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Tests;

/// <summary>An action whose parameters all have defaults can be called with no content.</summary>
public sealed class DefaultContentTests
{
    private const string Declarations = """
        [Schema] public sealed partial class Shop;
        [Path<Shop>("items")]
        public static class Items
        {
            public static string Seen = "";
            public static string List(int limit = 20) => $"{limit}";
            public static string? Recent(int days = 7) => $"{days}";
            public static string Get(int id) => $"{id}";
            public static string Find(string text = "all", int page = 1) => $"{text} {page}";
            public static void Clear(bool force = true) => Seen = $"{force}";
            public static IAsyncEnumerable<int> Watch(int count = 3) => AsyncEnumerable.Range(0, count);
        }
        """;

    private const string Dispatcher = "var shop = new ShopHandlers().ToDispatcher();\n";

    [Theory]
    [InlineData("return await shop.SendAsync(Shop.Items.List);", "20")]
    [InlineData("return await shop.SendAsync(Shop.Items.Recent, CancellationToken.None);", "7")]
    [InlineData("return await shop.SendAsync(Shop.Items.Find);", "all 1")]
    [InlineData("return await shop.SendAsync(Shop.Items.Find, new());", "all 1")]
    [InlineData("IDispatcher<Shop> any = shop; return await any.SendAsync(Shop.Items.List);", "20")]
    [InlineData("IDispatcher<Shop> any = shop; return await any.SendAsync(Shop.Items.Find, new(page: 2));", "all 2")]
    [InlineData("var key = Shop.Items.Find; return await shop.SendAsync(key);", "all 1")]
    [InlineData("return await shop.SendAsync(new ShopMessage.Items.List());", "20")]
    [InlineData("return await shop.SendAsync(new ShopMessage.Items.Find());", "all 1")]
    [InlineData("await shop.SendAsync(Shop.Items.Clear); return Items.Seen;", "True")]
    [InlineData("return string.Concat(await shop.SendAsync(Shop.Items.Watch).ToListAsync());", "012")]
    [InlineData("""return await shop.SendJsonAsync("{\"name\":\"items.find\"}");""", "all 1")]
    public async Task A_call_with_no_content_gets_the_defaults(string statements, string expected) =>
        Assert.Equal(expected, await Build.Program(Declarations, Dispatcher + statements).RunAsync());

    [Fact]
    public async Task Another_assembly_can_leave_the_content_out()
    {
        const string Call = "return await shop.SendAsync(Shop.Items.List);";

        Assert.Equal("20", await Build.Program("", Dispatcher + Call, Build.Of(Declarations)).RunAsync());
    }

    [Fact]
    public async Task One_parameter_with_a_default_is_still_the_content_itself()
    {
        const string Statements = """
            var key = Shop.Items.List;
            key = Shop.Items.Get;
            return $"{await shop.SendAsync(Shop.Items.List, 5)} {await shop.SendAsync(Shop.Items.List, default)}";
            """;

        Assert.Equal("5 0", await Build.Program(Declarations, Dispatcher + Statements).RunAsync());
    }

    [Theory]
    [InlineData("Shop.Items.Get", "items.get takes int, but the call passes no content")]
    [InlineData("key", "The action of 'key' takes int")]
    public void An_action_with_the_same_types_and_no_default_still_needs_content(string key, string message)
    {
        string statements = $"var key = Shop.Items.Get;\nreturn await shop.SendAsync({key}); // here";

        Build.Program(Declarations, Dispatcher + statements).AssertOnly("KW0101", message);
    }

    [Fact]
    public async Task With_that_error_suppressed_the_call_throws()
    {
        Build build = Build.Program(Declarations, Dispatcher + "return await shop.SendAsync(Shop.Items.Get);");

        var error = await Assert.ThrowsAsync<ArgumentException>(build.RunDespiteDiagnosticsAsync);

        Assert.StartsWith(
            "items.get takes int, but the call passes no content.",
            error.Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("shop.SendAsync(Shop.Items.Find, default)")]
    [InlineData("shop.SendAsync(content: default, key: Shop.Items.Find)")]
    [InlineData("shop.SendAsync(Shop.Items.Find, default(ShopContent.Items.Find), default)")]
    [InlineData("((IDispatcher<Shop>)shop).SendAsync(Shop.Items.Find, default)")]
    [InlineData("shop.SendAsync(new ShopMessage.Items.Find(default))")]
    public void Default_is_no_content_because_it_skips_the_parameters_defaults(string call) =>
        Build
            .Program(Declarations, Dispatcher + $"return await {call}; // here")
            .AssertOnly("KW0103", "items.find takes new(string text = \"all\", int page = 1), but the");

    [Fact]
    public void A_test_may_pass_default_to_a_mock_as_any_content()
    {
        const string Test = """
            static class Test { static object Stub(IDispatcher<Shop> mock) => mock.SendAsync(Shop.Items.Find, default); }
            """;
        MetadataReference xunit = MetadataReference.CreateFromFile(typeof(FactAttribute).Assembly.Location);

        Build.Of(Build.Input(Declarations + Test).AddReferences(xunit)).AssertClean();
    }
}
