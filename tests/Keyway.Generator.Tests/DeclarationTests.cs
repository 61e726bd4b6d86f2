namespace Keyway.Generator.Tests;

/// <summary>Unusual declarations that work.</summary>
public sealed class DeclarationTests
{
    [Theory]
    [InlineData("", "", "public", "")]
    [InlineData("", "", "internal", "")]
    [InlineData("namespace Acme.@event {", "}", "public", "Acme.@event.")]
    [InlineData("public partial class Outer { public partial record struct Inner {", "} }", "public", "Outer.Inner.")]
    [InlineData("internal static partial class Outer {", "}", "public", "Outer.")]
    [InlineData("public partial interface IOuter {", "}", "internal", "IOuter.")]
    public async Task A_schema_may_stand_anywhere(string open, string close, string access, string prefix) =>
        Assert.Equal(
            8,
            await Build
                .Program(
                    $$"""
                    {{open}}
                    [Schema] {{access}} sealed partial class Shop;
                    [Path<Shop>("orders")] {{access}} sealed class Orders { public int Get(int id) => id + 1; }
                    {{close}}
                    """,
                    $"return await new {prefix}ShopHandlers {{ Orders = new() }}.ToDispatcher().SendAsync({prefix}Shop.Orders.Get, 7);"
                )
                .RunAsync()
        );

    [Fact]
    public async Task Schemas_of_one_name_live_in_two_namespaces() =>
        Assert.Equal(
            "abc",
            await Build
                .Program(
                    """
                    namespace A { [Schema] public partial class Shop; [Path<Shop>] public class P { public string Get() => "a"; } }
                    namespace B { [Schema] public partial record Shop; [Path<Shop>] public class P { public string Get() => "b"; } }
                    namespace B { [Schema] public partial class SHOP; [Path<SHOP>] public class Q { public string Get() => "c"; } }
                    """,
                    """
                    return await new A.ShopHandlers { P = new() }.ToDispatcher().SendAsync(A.Shop.Get)
                        + await new B.ShopHandlers { P = new() }.ToDispatcher().SendAsync(B.Shop.Get)
                        + await new B.SHOPHandlers { Q = new() }.ToDispatcher().SendAsync(B.SHOP.Get);
                    """
                )
                .RunAsync()
        );

    [Fact]
    public async Task A_public_schema_may_have_internal_paths_and_content() =>
        Assert.Equal(
            3,
            await Build
                .Program(
                    """
                    [Schema] public sealed partial class Shop;
                    internal sealed record Secret(int Value);
                    [Path<Shop>("orders")] internal sealed class Orders
                    {
                        [Next<Orders>(nameof(Reveal))] public int Open() => 1;
                        [Next<Orders>(nameof(Echo), From = "Value")] public Secret Reveal(List<Secret> secrets) => secrets[0];
                        public int Echo(int value) => value;
                    }
                    """,
                    """
                    var shop = new ShopHandlers { Orders = new() }.ToDispatcher();
                    return await shop.SendAsync(Shop.Orders.Reveal.NextFrom(await shop.SendAsync(Shop.Orders.Open.Next, [new Secret(3)])));
                    """
                )
                .RunAsync()
        );

    [Fact]
    public async Task User_types_may_shadow_the_frameworks() =>
        Assert.Equal(
            5,
            await Build
                .Program(
                    """
                    namespace App
                    {
                        public sealed record System(int Id);
                        public sealed record Task(int Id);
                        public sealed class Keyway; public sealed class ValueTask; public sealed class CancellationToken; public sealed class Message; public sealed class None;
                        [Schema] public sealed partial class Shop;
                        [Path<Shop>("system")] public sealed class Tasks { public Task Get(System system) => new(system.Id); }
                    }
                    """,
                    "return (await new App.ShopHandlers { Tasks = new() }.ToDispatcher().SendAsync(App.Shop.System.Get, new App.System(5))).Id;"
                )
                .RunAsync()
        );

    [Fact]
    public async Task Names_may_be_keywords_or_members_of_object() =>
        Assert.Equal(
            "event.lock event.class event.record event.getType event.toString event.content event.key 1",
            await Build
                .Program(
                    """
                    [Schema] public sealed partial class Shop;
                    [Path<Shop>("event")] public sealed class @class
                    {
                        [Next<@class>("record", Name = "event")] public int @lock() => 0;
                        [Method("class")] public void Class() { }
                        public int @record() => 1;
                        public int GetType(int id) => id;
                        public string ToString(int id) => "";
                        public void Content(int id) { }
                        public void Key() { }
                    }
                    """,
                    """
                    var shop = new ShopHandlers { @class = new() }.ToDispatcher();
                    return string.Join(" ", SchemaInfo.Of<Shop>().Actions) + " " + await shop.SendAsync(Shop.Event.@lock.@event);
                    """
                )
                .RunAsync()
        );

    [Fact]
    public async Task Paths_may_be_called_actions_handlers_or_describe() =>
        Assert.Equal(
            4,
            await Build
                .Program(
                    """
                    [Schema] public sealed partial class Shop;
                    [Path<Shop>("actions")] public class A { public void Get() { } }
                    [Path<Shop>("handlers")] public class B { public void Get() { } }
                    [Path<Shop>("messages")] public class C { public void Get() { } }
                    [Path<Shop>("describe")] public class D { public void Get() { } }
                    """,
                    "return new ActionInfo[] { Shop.Actions.Get, Shop.Handlers.Get, Shop.Messages.Get, Shop.Describe.Get }.Count(SchemaInfo.Of<Shop>().Actions.Contains);"
                )
                .RunAsync()
        );

    [Fact]
    public async Task Path_types_of_one_simple_name_get_longer_table_names() =>
        Assert.Equal(
            3,
            await Build
                .Program(
                    """
                    [Schema] public sealed partial class Shop;
                    public static class Create { [Path<Shop>("orders")] public class Handler { public int Create() => 1; } }
                    namespace Cancel { [Path<Shop>("orders")] public class Handler { public int Cancel() => 2; } }
                    [Path<Shop>("a")] public interface IStock { }
                    [Path<Shop>("b")] public class Stock : IStock { }
                    """,
                    """
                    var shop = new ShopHandlers { CreateHandler = new(), CancelHandler = new(), IStock = new Stock(), Stock = new() }.ToDispatcher();
                    return await shop.SendAsync(Shop.Orders.Create) + await shop.SendAsync(Shop.Orders.Cancel);
                    """
                )
                .RunAsync()
        );

    [Theory]
    [InlineData("int[]", "new[] { 1, 2 }")]
    [InlineData("string?[][]", "new[] { new string?[] { null } }")]
    [InlineData("(int Id, string Name)", "(1, \"a\")")]
    [InlineData("int?", "null")]
    [InlineData("int?", "5")]
    [InlineData("string?", "null")]
    [InlineData("object", "\"text\"")]
    [InlineData("Dictionary<string, List<int?>>", "new()")]
    public async Task Content_and_results_may_have_any_shape(string type, string value) =>
        Assert.Equal(
            true,
            await Build
                .Program(
                    $$"""
                    [Schema] public sealed partial class S;
                    [Path<S>] public sealed class P
                    {
                        public {{type}} Plain({{type}} x) => x;
                        public Task<{{type}}> InTask(CancellationToken token, {{type}} x) => Task.FromResult(x);
                        public ValueTask<{{type}}> InValueTask({{type}} x, CancellationToken token) => new(x);
                    }
                    """,
                    $$"""
                    var s = new SHandlers { P = new() }.ToDispatcher();
                    {{type}} x = {{value}};
                    {{type}} back = await s.SendAsync(S.Plain, await s.SendAsync(S.InTask, await s.SendAsync(new SMessage.InValueTask(x))));
                    await s.SendAsync(S.Plain, {{value}});
                    return Equals(x, back);
                    """
                )
                .RunAsync()
        );

    [Fact]
    public async Task Only_methods_meant_as_actions_become_actions() =>
        Assert.Equal(
            "a.own a.renamed a.shared a.other a.inherited b.near b.far",
            await Build
                .Program(
                    """
                    [Schema] public sealed partial class S;
                    public abstract class Base<T> { public T? Inherited(T x) => x; [Method("renamed")] public abstract void Overridden(); }
                    [Path<S>("a")] public sealed partial class A : Base<int>, IDisposable, IAsyncDisposable, IComparable<A>
                    {
                        public int Property { get; set; }
                        public void Own() { }
                        public override void Overridden() { }
                        public static void Shared() { }
                        [NotAnAction] public void Own(int a, int b) { }
                        internal void Internal() { }
                        public void Dispose() { }
                        public ValueTask DisposeAsync() => default;
                        public int CompareTo(A? other) => 0;
                        public override string ToString() => "";
                    }
                    public sealed partial class A { public void Other() { } }
                    public interface IFar : IDisposable { void Far(); }
                    [Path<S>("b")] public interface IB : IFar { void Near(); static void Helper() { } }
                    [Path<S>("c")] public sealed record C(int Value);
                    """,
                    """
                    await new SHandlers { A = new(), B = System.Reflection.DispatchProxy.Create<IB, Proxy>(), C = new(1) }.ToDispatcher().SendAsync(S.A.Inherited, 1);
                    return string.Join(" ", SchemaInfo.Of<S>().Actions);
                    } public class Proxy : System.Reflection.DispatchProxy { protected override object? Invoke(System.Reflection.MethodInfo? m, object?[]? a) => null;
                    """
                )
                .RunAsync()
        );

    [Theory]
    [InlineData("")]
    [InlineData("[assembly: System.Runtime.CompilerServices.InternalsVisibleTo(\"Assembly1\")]")]
    public async Task Two_projects_may_both_declare_schemas(string attribute)
    {
        Build first = Build
            .Of(
                attribute
                    + "[Schema] public partial class A; [Path<A>] public interface IFirst { int One(); } [Schema] internal partial class Hidden;"
            )
            .AssertClean();
        Assert.Equal(
            3,
            await Build
                .Program(
                    "[Schema] public partial class B; [Path<B>] public class Second : IFirst { public int One() => 1; public int Two() => 2; }",
                    "return await new AHandlers { First = new Second() }.ToDispatcher().SendAsync(A.One) + await new BHandlers { Second = new() }.ToDispatcher().SendAsync(B.Two);",
                    first
                )
                .RunAsync()
        );
    }

    [Fact]
    public async Task Any_text_in_a_name_stays_text() =>
        Assert.Equal(
            "2 \"a\"</c>\n\\\u2028&*/{0}*/ \"\r\n<b>",
            await Build
                .Program(
                    """
                    [Schema(Separator = "*/")] public sealed partial class S;
                    [Path<S>("2 \"a\"</c>\n\\\u2028&*/{0}")] public sealed class P { [Method(" \"\r\n<b>"), Next<P>("Get")] public void Get() { } }
                    """,
                    "return S._2AC0.Get.Name;"
                )
                .RunAsync()
        );

    [Theory]
    [InlineData("GetAsync", "get")]
    [InlineData("Async", "async")]
    [InlineData("URLFor", "urlFor")]
    [InlineData("ID", "id")]
    [InlineData("method_a", "method_a")]
    public async Task The_default_name_is_camel_case_without_Async(string method, string name) =>
        Assert.Equal(
            name,
            await Build
                .Program(
                    $"[Schema] public partial class S; [Path<S>] public class P {{ public void {method}() {{ }} }}",
                    "return SchemaInfo.Of<S>().Actions[0].Name;"
                )
                .RunAsync()
        );

    [Fact]
    public async Task An_overload_never_takes_the_call_of_an_override() =>
        Assert.Equal(
            "action",
            await Build
                .Program(
                    """
                    #pragma warning disable TRIAL1
                    [Schema] public partial class S;
                    [System.Diagnostics.CodeAnalysis.Experimental("TRIAL1")] public abstract class Base { public abstract string Get(int id); public void Inherited() { } }
                    [Path<S>] public class P : Base { public override string Get(int id) => "action"; [NotAnAction] public string Get(object id) => "helper"; }
                    """,
                    "return await new SHandlers { P = new() }.ToDispatcher().SendAsync(S.Get, 1);"
                )
                .RunAsync()
        );

    [Fact]
    public async Task Static_fields_of_the_schema_class_can_use_its_keys() =>
        Assert.Equal(
            """{"name":"ping"}""",
            await Build
                .Program(
                    """
                    [Schema] public partial class S { public static readonly string Ready = new MessageSerializer<S>().Write(new SMessage.Ping()); }
                    [Path<S>] public class P { public void Ping() { } }
                    """,
                    "return S.Ready;"
                )
                .RunAsync()
        );

    [Fact]
    public async Task Code_without_nullable_annotations_builds_clean() =>
        Assert.Equal(
            "x",
            await Build
                .Program(
                    """
                    #nullable disable
                    [Schema] public partial class S;
                    [Path<S>] public class P { [Next<P>(nameof(Echo), From = "Length", Name = "Size")] public string Get(string x) => x; public void Echo(long n) { } }
                    #nullable enable
                    """,
                    "return await new SHandlers { P = new() }.ToDispatcher().SendAsync(S.Get, \"x\");"
                )
                .RunAsync()
        );
}
