using Keyway.CodeFixes;

namespace Keyway.Generator.Tests;

public sealed class SwitchTests
{
    private const string Schema = """
        [Schema] public sealed partial class Shop;
        public sealed record NewOrder(string Sku, string? Note);
        [Path<Shop>("orders")] public interface IOrders { string Create(NewOrder order); string Get(int id); int Count(); }
        [Path<Shop>] public interface IRoot { void Ping(); }

        """;

    [Theory]
    [InlineData(
        "ShopMessage.Orders.Create => 1, ShopMessage.Orders.Get m => m.Content, ShopMessage.Orders.Count => 3, ShopMessage.Ping => 4"
    )]
    [InlineData(
        "ShopMessage.Orders.Create { Content.Sku: var sku } => 1, ShopMessage.Orders.Get(var id) => id, ShopMessage.Orders.Count or ShopMessage.Ping => 3"
    )]
    [InlineData(
        "ShopMessage.Orders.Create({ Sku: string sku }) => 1, ShopMessage.Orders.Get { Content: int id } => id, not ShopMessage.Orders.Create => 3"
    )]
    [InlineData("Message<Shop, string> => 1, Message<Shop, int> => 2, Message<Shop, None> => 3")]
    [InlineData(
        "ShopMessage.Orders.Get { Content: 1 } => 0, ShopMessage.Ping when Environment.Is64BitProcess => 0, Message<Shop, string> or Message<Shop, int> or ShopMessage.Ping => 1"
    )]
    [InlineData("ShopMessage.Ping => 1, _ => 2")]
    [InlineData("ShopMessage.Ping => 1, var other => 2")]
    public void A_complete_expression_raises_nothing(string arms) => Build.Of(Schema + Expression(arms)).AssertClean();

    [Theory]
    [InlineData("ShopMessage.Orders.Get => 1", "has no case for ping, orders.create, orders.count.")]
    [InlineData(
        "Message<Shop, string> or ShopMessage.Ping => 1, ShopMessage.Orders.Count when Environment.Is64BitProcess => 2",
        "has no case for orders.count."
    )]
    [InlineData(
        "ShopMessage.Orders.Get { Content: > 0 } => 1, not ShopMessage.Orders.Get => 2",
        "has no case for orders.get."
    )]
    [InlineData(
        "ShopMessage.Orders.Create { Content.Note: { } } => 1, ShopMessage.Orders.Get or ShopMessage.Orders.Count or ShopMessage.Ping => 2",
        "has no case for orders.create."
    )]
    public void An_incomplete_expression_is_one_error(string arms, string message)
    {
        Build.Of(Schema + Expression(arms)).AssertOnly("KW0201", message);
        Build.Of(Expression(arms), Build.Of(Schema)).AssertOnly("KW0201", message);
    }

    [Theory]
    [InlineData("case Message<Shop, string>: case ShopMessage.Orders.Count: case ShopMessage.Ping ping: break;")]
    [InlineData("case ShopMessage.Ping: break; default: break;")]
    public void A_complete_statement_raises_nothing(string cases) => Build.Of(Schema + Statement(cases)).AssertClean();

    [Fact]
    public void An_incomplete_statement_is_one_error() =>
        Build
            .Of(Schema + Statement("case Message<Shop, string>: case ShopMessage.Ping: break;"))
            .AssertOnly("KW0201", "Message<Shop> has no case for orders.count.");

    [Fact]
    public void A_known_result_narrows_the_actions_to_cover()
    {
        Build
            .Of(
                Schema
                    + Expression("ShopMessage.Orders.Create => 1, ShopMessage.Orders.Get => 2", "Message<Shop, string>")
            )
            .AssertClean();
        Build
            .Of(Schema + Expression("ShopMessage.Orders.Create => 1", "Message<Shop, string>"))
            .AssertOnly("KW0201", "no case for orders.get.");
    }

    [Theory]
    [InlineData("Message<S, (int, int)>", "SMessage.A => 1", "no case for b.")]
    [InlineData("Message<S, (int, int)>", "Message<S, None, (int, int)> => 1", null)]
    [InlineData("Message<S, None>", "SMessage.C((var x, string y)) => 1, SMessage.D => 2", "no case for c.")]
    [InlineData("Message<S, None>", "SMessage.C((var x, var y)) => 1, SMessage.D { Content: [..] } => 2", null)]
    [InlineData("T", "SMessage.C => 1", "no case for d.")]
    public void Tuples_lists_and_type_parameters_are_judged_as_they_run(string type, string arms, string? missing)
    {
        Build build = Build.Of(
            $$"""
            [Schema] public partial class S;
            [Path<S>] public interface IP { (int, int) A(); (int Lo, int Hi) B(); void C((int X, string? Y) pair); void D(int[] all); }
            public static class C { public static int M<T>({{type}} message) where T : Message<S, None> => message switch { {{arms}} }; } // here
            """
        );
        _ = missing is null ? build.AssertClean() : (object)build.AssertOnly("KW0201", missing);
    }

    [Fact]
    public void A_nullable_message_still_needs_its_null_case()
    {
        const string All = "Message<Shop, string> or Message<Shop, int> or Message<Shop, None> => 1";
        Build.Of(Schema + Expression(All + ", null => 0", "Message<Shop>?")).AssertClean();
        Assert.Equal("CS8509", Assert.Single(Build.Of(Schema + Expression(All, "Message<Shop>?")).Diagnostics).Id);
    }

    [Fact]
    public void Other_switches_keep_the_compilers_warning() =>
        Assert.Equal(
            "CS8509",
            Assert.Single(Build.Of(Schema + Expression("ShopMessage.Ping => 1", "object")).Diagnostics).Id
        );

    [Fact]
    public async Task The_fix_adds_the_missing_arms()
    {
        const string Before = """
            public static class C
            {
                public static int M(Message<Shop> message) => message switch
                {
                    Message<Shop, string> => 1 // text
                };
            }
            """;
        string after = await Fix.ApplyAsync(new AddMissingCasesFix(), Build.Of(Schema + Before));
        Assert.Contains(
            """
                    Message<Shop, string> => 1, // text
                    ShopMessage.Ping => throw new NotImplementedException(),
                    ShopMessage.Orders.Count => throw new NotImplementedException(),
                };
            """,
            after,
            StringComparison.Ordinal
        );
        Build.Of(after).AssertClean();
    }

    [Fact]
    public async Task The_fix_adds_the_missing_sections()
    {
        const string Before = """
            public static class C
            {
                public static void M(Message<Shop> message)
                {
                    switch (message)
                    {
                        case Message<Shop, string> or ShopMessage.Ping:
                            break;
                    }
                }
            }
            """;
        string after = await Fix.ApplyAsync(new AddMissingCasesFix(), Build.Of(Schema + Before));
        Assert.Contains(
            """
                            break;
                        case ShopMessage.Orders.Count:
                            throw new NotImplementedException();
                    }
            """,
            after,
            StringComparison.Ordinal
        );
        Build.Of(after).AssertClean();
    }

    private static string Expression(string arms, string type = "Message<Shop>") =>
        $"public static class C {{ public static int M({type} message) => message switch // here\n{{ {arms} }}; }}";

    private static string Statement(string cases) =>
        $"public static class C {{ public static void M(Message<Shop> message) {{ switch (message) // here\n{{ {cases} }} }} }}";
}
