using Keyway.CodeFixes;
using Microsoft.CodeAnalysis.CodeFixes;

namespace Keyway.Generator.Tests;

/// <summary>The fixes that give a wrong call the one key that fits its content.</summary>
public sealed class KeyFixTests
{
    private const string Schema = """
        namespace Example
        {
            [Schema] public sealed partial class Shop;
            [Schema] public sealed partial class Other;
            public record NewOrder;
            public record RushOrder : NewOrder;
            public record GiftOrder : NewOrder;
            public record Secret;
            public record Untaken;
            internal record Receipt;
            [Path<Shop>("orders")] public interface IOrders
            {
                int Create(NewOrder order); int Wrap(GiftOrder order); int Count(); int Get(int id); void Cancel(int id);
                void Since(DateOnly? day); void Log(object anything);
            }
            [Path<Shop>] public interface IRoot { void @lock(Guid id); }
            [Path<Shop>("hidden")] internal interface IHidden { Receipt Keep(Secret secret); }
            [Path<Other>] public interface IOther { void Create(NewOrder order); }
        }
        """;

    private static readonly Build Library = Build.Of(Schema).AssertClean();

    [Theory]
    [InlineData("new NewOrder()", "Shop.Orders.Create, new NewOrder()")]
    [InlineData("new NewOrder(), CancellationToken.None", "Shop.Orders.Create, new NewOrder(), CancellationToken.None")]
    [InlineData("new RushOrder()", "Shop.Orders.Create, new RushOrder()")]
    [InlineData("new GiftOrder()", "Shop.Orders.Wrap, new GiftOrder()")]
    [InlineData("DateOnly.MinValue", "Shop.Orders.Since, DateOnly.MinValue")]
    [InlineData("Guid.Empty", "Shop.@lock, Guid.Empty")]
    [InlineData("message: new NewOrder()", "Shop.Orders.Create, content: new NewOrder()")]
    [InlineData("\n    // Tea.\n    new NewOrder()\n", "\n    Shop.Orders.Create,\n    // Tea.\n    new NewOrder()\n")]
    public Task A_missing_key_is_added(string before, string after) => AssertFixedAsync(new AddKeyFix(), before, after);

    [Theory]
    [InlineData("Shop.Orders.Get, new NewOrder()", "Shop.Orders.Create, new NewOrder()")]
    [InlineData(
        "Shop.Orders.Count /* a */, new NewOrder(), default",
        "Shop.Orders.Create /* a */, new NewOrder(), default"
    )]
    [InlineData("Other.Create, new NewOrder()", "Shop.Orders.Create, new NewOrder()")]
    [InlineData("content: new NewOrder(), key: Shop.Orders.Get", "content: new NewOrder(), key: Shop.Orders.Create")]
    public Task A_wrong_key_is_replaced(string before, string after) =>
        AssertFixedAsync(new ReplaceKeyFix(), before, after);

    [Theory]
    [InlineData("7", "KW0105")]
    [InlineData("new NewOrder(), 7", "KW0105")]
    [InlineData("Shop.Orders.Create, 7", "KW0103")]
    [InlineData("Shop.Orders.Get, new Untaken()", "KW0103")]
    [InlineData("Shop.Orders.Get, new Secret()", "KW0103")]
    [InlineData("Shop.Orders.Get, new NewOrder(), 7", "KW0103")]
    [InlineData("new OtherMessage.Create(new NewOrder())", "KW0104")]
    public async Task No_fix_is_offered_unless_exactly_one_visible_key_makes_the_call_right(string arguments, string id)
    {
        Build build = Build.Of(Caller(arguments), Library);
        CodeFixProvider fix = id == "KW0105" ? new AddKeyFix() : new ReplaceKeyFix();

        Assert.Contains(build.Diagnostics, diagnostic => diagnostic.Id == id);
        Assert.Empty(await Fix.TitlesAsync(fix, build));
    }

    [Fact]
    public async Task The_title_names_the_key()
    {
        Build build = Build.Of(Caller("Shop.Orders.Get, new NewOrder()"), Library);

        Assert.Equal(["Call Example.Shop.Orders.Create"], await Fix.TitlesAsync(new ReplaceKeyFix(), build));
    }

    [Fact]
    public async Task The_key_keeps_its_namespace_where_the_short_name_means_something_else()
    {
        const string Source = """
            class Shop { object Send(Dispatcher<Example.Shop> shop) => shop.SendAsync(new Example.NewOrder()); }
            """;

        string after = await Fix.ApplyAsync(new AddKeyFix(), Build.Of(Source, Library));

        Assert.Contains("(Example.Shop.Orders.Create, new", after, StringComparison.Ordinal);
        Build.Of(after, Library).AssertClean();
    }

    private static async Task AssertFixedAsync(CodeFixProvider fix, string before, string after)
    {
        Assert.Equal(Caller(after), await Fix.ApplyAsync(fix, Build.Of(Caller(before), Library)));
        Assert.Equal(Caller(after) + Schema, await Fix.ApplyAsync(fix, Build.Of(Caller(before) + Schema)));
        Build.Of(Caller(after), Library).AssertClean();
    }

    private static string Caller(string arguments) =>
        $"using Example;\nclass Caller {{ object Send(IDispatcher<Shop> shop) => shop.SendAsync({arguments}); }}\n";
}
