using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Tests;

/// <summary>
/// Which places of a guard hold, which get a diagnostic, and which generated code keeps from trimming.
/// </summary>
public sealed class GuardPlaceTests
{
    private const string Usings = """
        using System.Text.Json.Serialization;
        using Microsoft.AspNetCore.Authorization;

        """;

    private const string Schema = """
        [Schema] public sealed partial class S;
        [AttributeUsage(AttributeTargets.All)] public sealed class StaffAttribute : AuthorizeAttribute;
        [Staff] public record Secret;

        """;

    private const string Refused = "so IP.M will be refused to every caller from outside. Put the attribute on";

    /// <summary>Path interfaces whose action M has [Staff] from somewhere else than the method.</summary>
    public static TheoryData<string> GuardedElsewhere =>
        [
            "[assembly: Staff] [Path<S>] public interface IP { int M(C c); } public record C;",
            "[module: Staff] [Path<S>] public interface IP { int M(C c); } public record C;",
            "[Staff] partial class S; [Path<S>] public interface IP { int M(C c); } public record C;",
            "[Staff] interface IA; partial class S : IA; [Path<S>] public interface IP { int M(C c); } public record C;",
            "[Staff] public interface IA; [Path<S>] public interface IP : IA { int M(C c); } public record C;",
            "[Path<S>] public interface IP { int M([Staff] C c); } public record C;",
            "[Path<S>] public interface IP { [return: Staff] int M(C c); } public record C;",
            "[Path<S>] public interface IP { int M(C c); } public record C : Secret;",
            "[Path<S>] public interface IP { int M(C c); } [Staff] interface IA; public record C : IA;",
            "[AllowAnonymous] partial class S; [Path<S>] public interface IP { int M(C c); } [Staff] public record C;",
        ];

    [Theory]
    [MemberData(nameof(GuardedElsewhere))]
    public void A_guard_on_an_implementation_is_no_error_if_the_action_has_it(string path) =>
        Of(path + "class P : IP { [Staff] public int M(C c) => 1; }").AssertClean();

    [Theory]
    [InlineData("[Path<S>] interface IP { [AllowAnonymous] void M(Secret s); void N(Secret s); }")]
    [InlineData("[Path<S>] interface IP { void M(Secret s); [AllowAnonymous] void N(Secret s); }")]
    public void A_guard_on_an_implementation_is_an_error_if_one_action_is_open(string path)
    {
        Of(path + "[Staff] class P : IP { public void M(Secret s) { } public void N(Secret s) { } } // here")
            .AssertOnly("KW0402");
    }

    [Theory]
    [InlineData("[InProcess] record C;")]
    [InlineData("[InProcess] interface IA; record C : IA;")]
    public void An_action_that_its_content_keeps_in_process_has_no_route_to_clash(string content)
    {
        Of(content + """[Path<S>] interface IP { [Http("POST", "/n")] void M(C c); void N(); }""").AssertClean();
    }

    [Theory]
    [InlineData("record C([Staff] int Id);", "on Id in C.C(int)")]
    [InlineData("record C([property: Staff] int Id);", "on C.Id")]
    [InlineData("class C { [Staff, JsonInclude] public int Id = 1; }", "on C.Id")]
    [InlineData("record B([Staff] int Id); record C() : B(1);", "on Id in B.B(int)")]
    [InlineData("class C { public int Id { get; [Staff] set; } }", "on C.Id.set")]
    [InlineData("record C(Secret A, Secret B);", "on Secret")]
    [InlineData("record C(Dictionary<string, Secret[]> All);", "on Secret")]
    [InlineData("record C(Optional<Secret> One);", "on Secret")]
    [InlineData("class C : List<Secret>;", "on Secret")]
    [InlineData("record C(C? Next, D D); record D(C C, Secret S);", "on Secret")]
    [InlineData("record C(D? D); [Staff] interface IA; struct D : IA;", "on IA")]
    [InlineData("[JsonDerivedType(typeof(D))] record C; [Staff] record D : C;", "on D")]
    [InlineData(
        "[JsonConverter(typeof(UnionJsonConverter<C>))] record C : Union { public C(Secret s) : base(s) { } }",
        "on Secret"
    )]
    public void A_guard_inside_a_content_or_a_result_gets_a_warning(string types, string place)
    {
        string message = $"[Staff] cannot be enforced {place}, {Refused} the action's method, or put [AllowAnonymous]";
        AssertWarns(Of(types + "[Path<S>] interface IP { void M(C c); }"), message);
        AssertWarns(Of(types + "[Path<S>] interface IP { IAsyncEnumerable<C> M(); }"), message);
    }

    [Fact]
    public void A_guard_on_the_details_of_a_failure_gets_a_warning() =>
        AssertWarns(Of("""[Path<S>, Failure<Secret>("no")] interface IP { void M(); }"""), Refused);

    [Fact]
    public void AllowAnonymous_does_not_settle_InProcess_inside_a_content()
    {
        Build build = Of(
            "[InProcess] record D; record C(D D); [Path<S>] interface IP { [AllowAnonymous] void M(C c); }"
        );
        AssertWarns(build, Refused + " the action's method.");
    }

    [Fact]
    public void Each_action_that_shares_a_guarded_type_gets_its_own_warning()
    {
        Build build = Of(
            "record C(D? D, Secret S); record D(C C); [Path<S>] interface IP { [Staff] void A(C c); void B(D d); void E(C c); }"
        );
        Assert.Equal(["KW0404", "KW0404"], build.Diagnostics.Select(diagnostic => diagnostic.Id));
    }

    [Theory]
    [InlineData("record C(Secret S);", "[Staff]")]
    [InlineData("record C(Secret S);", "[AllowAnonymous]")]
    [InlineData("record C(Secret S);", "[InProcess]")]
    [InlineData("[Staff] record C(C? Next, int Id);", "")]
    [InlineData("record C([property: JsonIgnore] Secret S);", "")]
    [InlineData("class C { internal Secret? S { get; set; } public static Secret? T { get; set; } }", "")]
    [InlineData("record Id<T>(int Value); record C(Id<Secret> Id);", "")]
    [InlineData("record C(Message<S, Secret, None> Then);", "")]
    [InlineData("record Node<T>(Node<List<T>>? Next, Node<T[]>? Other); record C(Node<int> Node);", "")]
    public void A_guard_that_is_settled_or_is_no_part_of_the_content_gets_none(string types, string attribute) =>
        Of($"{types} [Path<S>] interface IP {{ {attribute} void M(C c); }}").AssertClean();

    [Theory]
    [InlineData("[Staff] struct P : IP { public void M() { } }", "on P")]
    [InlineData("struct P : IP { [InProcess] void IP.M() { } }", "on P.IP.M()")]
    [InlineData("interface IQ : IP { [Staff] void IP.M() { } } class P : IQ;", "on IQ.IP.M()")]
    [InlineData("[Staff] interface IQ : IP;", "on IQ")]
    [InlineData("class P : IP { [return: Staff] public void M() { } }", "on P.M()")]
    [InlineData("class B : IP { public void M() { } } class P : B { [Staff] public new void M() { } }", "on P.M()")]
    public void A_guard_on_a_rarer_implementation_gets_a_warning(string implementation, string place) =>
        AssertWarns(Of("[Path<S>] interface IP { void M(); }" + implementation), $"{place}, {Refused}");

    [Theory]
    [InlineData("struct P : IP { [Staff] public void M() { } public void N() { } }")]
    [InlineData("struct P : IP { public void M() { } public void N() { } [Staff] public void N(int other) { } }")]
    [InlineData("""[Path<S>("q"), Staff] interface IQ : IP;""")]
    public void A_guard_that_the_action_has_or_that_is_for_something_else_gets_none(string implementation) =>
        Of("[Path<S>] interface IP { [Staff] void M(); void N(); }" + implementation).AssertClean();

    [Theory]
    [InlineData("b.Handle(S.P.M, [Staff] (_, _, _) => ValueTask.CompletedTask);", "on a lambda, " + Refused)]
    [InlineData("b.Handle(S.P.M, Run);", "on Setup.Run(int, IServiceProvider, CancellationToken), " + Refused)]
    [InlineData("b.Use(S.P.M, [Staff] (call) => call.NextAsync());", "on a lambda, so it keeps no caller out")]
    [InlineData("b.Handle(S.P.Guarded, Run);", null)]
    public void A_guard_on_a_function_gets_a_warning_unless_the_action_has_it(string statement, string? message)
    {
        Build contracts = Of(
            """[Path<S>("p")] public interface IP { void M(int id); [Staff] Task GuardedAsync(int id); }"""
        );
        Build host = Build.Of(
            $$"""
            static class Setup
            {
                static void Configure(DispatcherBuilder<S> b) { {{statement}} }
                [Staff] static ValueTask Run(int id, IServiceProvider services, CancellationToken token) => default;
            }
            """,
            contracts
        );
        if (message is null)
        {
            host.AssertClean();
            return;
        }

        AssertWarns(host, message);
    }

    [Theory]
    [InlineData(
        "[Staff] class W : IActionMiddleware { public ValueTask<R> InvokeAsync<C, R>(Call<C, R> c) => default; }"
    )]
    [InlineData(
        "class W : IActionMiddleware { [Staff] public ValueTask<R> InvokeAsync<C, R>(Call<C, R> c) => default; }"
    )]
    [InlineData("[Path<S>] class P { [Staff] public P() { } public void M() { } }")]
    [InlineData("[Path<S>] class P { [Staff] public int Count => 1; public void M() { } }")]
    [InlineData("[Path<S>] interface IP { int Count { [InProcess] get; } void M(); }")]
    [InlineData("[Path<S>] interface IP { void M(); } class P : IP { [Staff] public P() { } public void M() { } }")]
    public void A_guard_that_no_transport_reads_gets_a_warning(string code) =>
        AssertWarns(Of(code), "so it keeps no caller out");

    [Theory]
    [InlineData("[Path<S>] class P { public void M(List<int> all) { } }")]
    [InlineData(
        "[Authorize] partial class S; [Path<S>, Staff] class P { [InProcess] public void M([Staff] int id) { } }"
    )]
    public void An_action_with_only_the_usual_guards_keeps_nothing_from_trimming(string code) =>
        Assert.DoesNotContain("trimming", KeyTypesOf(code), StringComparison.Ordinal);

    [Theory]
    [InlineData(
        "namespace A.@event { class O { [Staff] interface IA; public record C<T> : IA; } [Path<S>] class P { public void M(O.C<int> c) { } } }",
        """Interfaces, "A.event.O.C`1", "Assembly0")"""
    )]
    [InlineData(
        "interface IA { [Staff] void M(); } [Path<S>] class P : IA { public void M() { } }",
        """DynamicDependency("M", "IA", "Assembly0")"""
    )]
    [InlineData(
        "class Outer { [Staff] internal static class O { [Path<S>] internal class P { public void M() { } } } }",
        """GetType("Outer+O, Assembly0")"""
    )]
    [InlineData(
        "class OwnAttribute : Attribute, IAuthorizationRequirementData { public IEnumerable<IAuthorizationRequirement> GetRequirements() => []; } [Path<S>] class P { [Own] public void M() { } }",
        """Interfaces, "OwnAttribute", "Assembly0")"""
    )]
    public void A_place_that_trimming_could_drop_is_kept_with_the_key(string code, string root) =>
        Assert.Contains(root, KeyTypesOf(code), StringComparison.Ordinal);

    [Theory]
    [InlineData("struct P : IP { public void M() { } [Staff] public void N() { } }", false)]
    [InlineData("struct P : IP { [Staff] public void M() { } public void N() { } }", true)]
    public void A_guard_on_a_handler_is_kept_from_trimming_if_the_action_lacks_it(string handler, bool isKept)
    {
        Build module = Build.Of(handler, Of("[Path<S>] public interface IP { void M(); [Staff] void N(); }"));
        string generated = string.Concat(module.Generated.Select(file => file.SourceText));
        Assert.Equal(isKept, generated.Contains("""DynamicDependency("M", "P", """, StringComparison.Ordinal));
    }

    // The code comes before the schema, because an assembly's attributes must precede all types.
    private static Build Of(string code) => Build.Of($"{Usings}{code}\n{Schema}");

    private static string KeyTypesOf(string code)
    {
        return Of(code)
            .AssertClean()
            .Generated.Single(file => file.HintName.Contains("KeyTypes", StringComparison.Ordinal))
            .SourceText.ToString();
    }

    private static void AssertWarns(Build build, string messagePart)
    {
        Diagnostic warning = Assert.Single(build.Diagnostics);
        Assert.Equal(("KW0404", DiagnosticSeverity.Warning), (warning.Id, warning.Severity));
        Assert.Contains(messagePart, warning.GetMessage(formatProvider: null), StringComparison.Ordinal);
    }
}
