namespace Keyway.Generator.Tests;

/// <summary>Middleware with type parameters runs for exactly the actions that meet its constraints.</summary>
public sealed class ConstrainedMiddlewareTests
{
    private const string Contracts = """
        [Schema] public sealed partial class Shop;
        public interface ICommand;
        public interface IQuery<TResult>;
        public sealed record Place : ICommand;
        public readonly record struct Cancel : ICommand;
        public sealed record Find : IQuery<int>;
        public interface IFallible<TSelf> where TSelf : IFallible<TSelf> { static abstract TSelf Fail(string error); }
        public readonly record struct Result<T>(string? Error) : IFallible<Result<T>>
        {
            public static Result<T> Fail(string error) => new(error);
        }
        [Path<Shop>]
        public static class Actions
        {
            public static Result<int> Place(Place command) => default;
            public static void Cancel(Cancel command) { }
            public static int Find(Find query) => 1;
            public static Result<string> Move(int from, int to) => default;
            public static IAsyncEnumerable<int> Watch() => AsyncEnumerable.Range(0, 1);
            [Obsolete("Gone.", error: true)] public static void Old() { }
        }
        public abstract class Spy<TContent, TResult> : IActionMiddleware<TContent, TResult>
        {
            public ValueTask<TResult> InvokeAsync(Call<TContent, TResult> call)
            {
                Seen.Names.Add(call.Action.Name);
                return call.NextAsync();
            }
        }
        public static class Seen { public static readonly List<string> Names = []; }

        """;

    private const string UsingServices = "using Microsoft.Extensions.DependencyInjection;\n";

    private const string CallAll = """

        await shop.SendAsync(Shop.Place, new());
        await shop.SendAsync(Shop.Cancel, new Cancel());
        await shop.SendAsync(Shop.Find, new());
        await shop.SendAsync(Shop.Move, new(1, 2));
        await shop.SendAsync(Shop.Watch).CountAsync();
        return string.Join(" ", Seen.Names);
        """;

    public static TheoryData<string, string, string> Constraints =>
        new()
        {
            { "M<C, R> : Spy<C, R> where C : notnull", "M<,>", "place cancel find move watch" },
            { "M<C, R> : Spy<C, R> where C : ICommand", "M<,>", "place cancel" },
            { "M<C, R> : Spy<C, R> where C : class, ICommand, new()", "M<,>", "place" },
            { "M<C, R> : Spy<C, R> where C : IQuery<R>", "M<,>", "find" },
            { "M<R, C> : Spy<C, R> where R : IFallible<R>", "M<,>", "place move" },
            { "M<C, R> : Spy<C, R> where C : struct, IEquatable<C> where R : IFallible<R>", "M<,>", "move" },
            { "M<C, T> : Spy<C, Result<T>> where T : unmanaged", "M<,>", "place" },
            { "M<C, T> : Spy<C, IAsyncEnumerable<T>>", "M<,>", "watch" },
            { "M<C> : Spy<C, None>", "M<>", "cancel" },
            { "M : Spy<Find, int>", "M", "find" },
            { "M<C, R> : Spy<C, R> where C : IDisposable", "M<,>", "" },
        };

    [Theory]
    [MemberData(nameof(Constraints))]
    public async Task It_runs_for_the_actions_that_fit(string declaration, string type, string expected)
    {
        string setUp = $"var shop = new ShopHandlers().ToDispatcher(shop => shop.Use(typeof({type})));";

        Build build = Build.Program($"{Contracts} internal sealed class {declaration};", setUp + CallAll);

        Assert.Equal(expected, await build.RunAsync());
    }

    [Theory]
    [InlineData("shop => shop.Use(typeof(M<,>))", "place cancel")]
    [InlineData("shop => shop.For(Shop.Cancel).Use(typeof(M<,>))", "cancel")]
    [InlineData("shop => Array.ForEach([typeof(M<,>)], type => shop.Use(type))", "place cancel")]
    public async Task The_schema_may_be_in_another_assembly(string configure, string expected)
    {
        const string Middleware = "internal sealed class M<C, R> : Spy<C, R> where C : ICommand;";
        string setUp = $"""
            var services = new ServiceCollection().AddShop({configure}).BuildServiceProvider(validateScopes: true);
            var shop = services.GetRequiredService<Dispatcher<Shop>>();
            """;

        Build build = Build.Program(UsingServices + Middleware, setUp + CallAll, Build.Of(Contracts));

        Assert.Equal(expected, await build.RunAsync());
    }

    [Fact]
    public async Task It_can_return_a_failed_result_and_keeps_its_place_in_the_order()
    {
        const string Middleware = """
            public sealed class Refuse<C, R>(string reason) : IActionMiddleware<C, R> where R : IFallible<R>
            {
                public ValueTask<R> InvokeAsync(Call<C, R> call) => new(R.Fail(reason));
            }
            public sealed class M<C, R> : Spy<C, R>;
            """;
        const string Statements = """
            var shop = new ServiceCollection()
                .AddSingleton("closed")
                .AddShop(shop => shop.Use(typeof(M<,>)).Use(typeof(Refuse<,>)).Use(typeof(M<,>)))
                .BuildServiceProvider(validateScopes: true)
                .GetRequiredService<Dispatcher<Shop>>();
            return $"{(await shop.SendAsync(Shop.Move, new(1, 2))).Error} {Seen.Names.Count}";
            """;

        Assert.Equal("closed 1", await Build.Program(UsingServices + Contracts + Middleware, Statements).RunAsync());
    }

    [Theory]
    [InlineData("", "", "2")]
    [InlineData(".AddSingleton(typeof(M<,>))", "", "1")]
    [InlineData("", ".AddScoped(typeof(M<,>))", "2")]
    [InlineData("", ".AddSingleton(typeof(M<,>))", "Register it before AddShop")]
    public async Task It_has_the_lifetime_that_it_is_registered_with(string before, string after, string expected)
    {
        const string Middleware = """
            public sealed class M<C, R> : IActionMiddleware<C, R>
            {
                public M() => Seen.Names.Add("built");
                public ValueTask<R> InvokeAsync(Call<C, R> call) => call.NextAsync();
            }
            """;
        string statements = $$"""
            var services = new ServiceCollection(){{before}}.AddShop(shop => shop.Use(typeof(M<,>))){{after}};
            try
            {
                var shop = services.BuildServiceProvider(validateScopes: true).GetRequiredService<Dispatcher<Shop>>();
                await shop.SendAsync(Shop.Find, new());
                await shop.SendAsync(Shop.Find, new());
                return $"{Seen.Names.Count}";
            }
            catch (InvalidOperationException error) { return error.Message; }
            """;

        object? result = await Build.Program(UsingServices + Contracts + Middleware, statements).RunAsync();

        Assert.Contains(expected, (string)result!, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_action_that_the_generator_could_not_see_is_not_skipped_in_silence()
    {
        const string Hidden = """
            internal sealed record Secret : ICommand;
            [Path<Shop>] internal static class Hidden { public static void Wipe(Secret secret) { } }
            """;
        const string Middleware = "internal sealed class M<C, R> : Spy<C, R> where C : ICommand;";
        const string SetUp = "return new ShopHandlers().ToDispatcher(shop => shop.Use(typeof(M<,>)));";
        Build build = Build.Program(Middleware, SetUp, Build.Of(Contracts + Hidden));

        var error = await Assert.ThrowsAsync<InvalidOperationException>(build.RunAsync);

        Assert.Contains("whether M<C, R> fits wipe", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("string")]
    [InlineData("List<>")]
    public async Task A_type_that_is_no_middleware_is_refused(string type)
    {
        Build build = Build.Program(Contracts, $"return new ShopHandlers().ToDispatcher(s => s.Use(typeof({type})));");

        var error = await Assert.ThrowsAsync<ArgumentException>(build.RunAsync);

        Assert.Contains("is no middleware", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("private sealed class M<C, R> : Spy<C, R>;", "M<,>", "M is not visible to generated code")]
    [InlineData("internal sealed class M<C, R, T> : Spy<C, R>;", "M<,,>", "nothing decides its type parameter T")]
    public void A_middleware_that_generated_code_cannot_build_is_an_error(string declaration, string type, string text)
    {
        string setUp = $$"""
            internal static class SetUp
            {
                {{declaration}}
                public static void Add(DispatcherBuilder<Shop> shop) => shop.Use(typeof({{type}})); // here
            }
            """;

        Build.Of(Contracts + setUp).AssertOnly("KW0020", text);
    }
}
