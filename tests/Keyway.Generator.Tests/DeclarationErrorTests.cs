using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Keyway.Generator.Tests;

/// <summary>One mistake gives one diagnostic, at its line, and the rest of the schema still works.</summary>
public sealed class DeclarationErrorTests
{
    private const string Sound = """
        [Schema] public sealed partial class Shop;
        public sealed record Order(int Id, string Sku, Order? Parent);
        [Path<Shop>("sound")] public static class Sound { public static int Answer() => 42; }

        """;

    [Fact]
    public void An_instance_method_in_a_static_class_gets_only_the_compilers_error()
    {
        Build.Of(Sound + "[Path<Shop>] public static class P { public void M() { } } // here").AssertOnly("CS0708");
    }

    [Theory]
    [InlineData("public void M<T>(T a) { }", "generic")]
    [InlineData("public void M(ref int a) { }", "a by reference")]
    [InlineData("public ref int M(int[] a) => ref a[0];", "returns by reference")]
    [InlineData("public void M(Span<int> a) { }", "ref struct")]
    [InlineData("public unsafe void M(int*[] a) { }", "pointer")]
    [InlineData("public void M(dynamic a) { }", "dynamic")]
    [InlineData("public async void M() => await Task.Yield();", "async void")]
    [InlineData("public void M(CancellationToken a, CancellationToken b) { }", "more than one CancellationToken")]
    [InlineData("public void M(CancellationToken? a) { }", "nullable")]
    [InlineData("public void M(None a) { }", "None stands for")]
    [InlineData("public ShopMessage.Sound.Answer M() => new();", "itself generated")]
    [InlineData("[Method(\"m\")] internal void M() { }", "only public methods")]
    public Task A_signature_that_cannot_be_an_action(string method, string reason) =>
        AssertMistake(InPath(method), "KW0003", reason);

    [Theory]
    [InlineData("[Path<Shop>] public class P<T> { public void M() { } }", "generic")]
    [InlineData("public class Outer<T> { [Path<Shop>] public class P { } }", "generic")]
    [InlineData("[Path<Shop>] file class P { public void M() { } }", "file type")]
    [InlineData("public class Outer { [Path<Shop>] private class P { } }", "not visible")]
    [InlineData("[Path<Order>] public class P { }", "Order is no schema")]
    [InlineData("[Path<Shop>] public interface IP { static abstract void M(); }", "static abstract")]
    [InlineData("[Schema, Path<Both>] public partial class Both { public void M() { } }", "the schema itself")]
    public Task A_type_that_cannot_be_a_path_type(string type, string reason) =>
        AssertMistake(type + " // here", "KW0002", reason);

    [Theory]
    [InlineData("[Schema] public class S;", "S must be partial")]
    [InlineData("public class Outer { [Schema] public partial class S; }", "Outer must be partial")]
    [InlineData("[Schema] public static partial class S;", "static")]
    [InlineData("[Schema] public partial class S<T>;", "generic")]
    [InlineData("[Schema] file partial class S;", "file type")]
    [InlineData("public partial class Outer { [Schema] private partial class S; }", "not visible")]
    public Task A_class_that_cannot_be_a_schema(string type, string reason) =>
        AssertMistake(type + " // here", "KW0001", reason);

    [Fact]
    public void A_path_type_cannot_join_a_schema_of_another_assembly() =>
        Build
            .Of("[Path<Shop>] public class P { public void M() { } } // here", Build.Of(Sound))
            .AssertOnly("KW0002", "closed in the assembly");

    [Fact]
    public Task A_duplicate_name() =>
        AssertMistake(
            InPath("public void First() { }\n[Method(\"first\")] public void Second() { }"),
            "KW0004",
            "P.First and P.Second are both named \"p.first\""
        );

    [Fact]
    public Task A_root_method_that_spells_a_paths_action() =>
        AssertMistake(
            "[Path<Shop>] public class Root { [Method(\"p.m\")] public void M() { } }\n"
                + InPath("public void M() { }"),
            "KW0004",
            "\"p.m\""
        );

    [Theory]
    [InlineData("public void M() { }\npublic void M(int a) { }", "Shop.P.M, which the action P.M already has")]
    [InlineData(
        "public void M() { }\npublic Task MAsync() => Task.CompletedTask;",
        "The action P.MAsync needs the C# name Shop.P.M"
    )]
    [InlineData("public void PAsync() { }", "its path \"p\"")]
    public Task Two_methods_that_need_one_key(string methods, string message) =>
        AssertMistake(InPath(methods), "KW0005", message);

    [Theory]
    [InlineData(
        "[Path<Shop>(\"aB\")] public class A { public void M() { } }\n[Path<Shop>(\"a_b\")] public class B { public void N() { } }",
        "The path \"a_b\" needs the C# name Shop.AB, which the path \"aB\""
    )]
    [InlineData("[Path<Shop>(\"shop\")] public class A { public void M() { } }", "the schema class")]
    [InlineData(
        "public partial class Shop { public int Orders => 1; }\n[Path<Shop>(\"orders\")] public class A { public void M() { } }",
        "a member of Shop"
    )]
    [InlineData(
        "[Path<Shop>(\"a\")] public class B { public void M() { } }\n[Path<Shop>] public class Root { public void A() { } }",
        "The action Root.A needs the C# name Shop.A, which the path \"a\" already has. Rename the method; [Method"
    )]
    [InlineData("public record ChatMessage;\n[Schema] public partial class Chat;", "ChatMessage")]
    [InlineData(
        "[Path<Chat>] public class ChatHandlers { public void M() { } }\n[Schema] public partial class Chat;",
        "ChatHandlers"
    )]
    public Task A_generated_name_that_is_taken(string types, string message) =>
        AssertMistake(types + " // here", "KW0005", message);

    [Theory]
    [InlineData(
        "[Next<P>(\"Gone\")]",
        "KW0006",
        "P has no action whose method is called \"Gone\". It has Get, Count, M."
    )]
    [InlineData("[Next<P>(nameof(Helper))]", "KW0006", "\"Helper\"")]
    [InlineData("[Next<Order>(\"Get\")]", "KW0006", "Order is no path type of Shop")]
    [InlineData("[Next<P>(nameof(Get), From = nameof(Order.Sku))]", "KW0007", "that is string, but P.Get takes int")]
    [InlineData(
        "[Next<P>(nameof(Get), From = \"Parent.Gone\")]",
        "KW0007",
        "no public property or field called \"Gone\""
    )]
    [InlineData("[Next<P>(nameof(Count), From = nameof(Order.Id))]", "KW0007", "P.Count takes no content")]
    [InlineData("[Next<P>(nameof(Get)), Next<P>(nameof(Count))]", "KW0005", "Name it with Name")]
    [InlineData("[Next<P>(nameof(Get), Name = \"two words\")]", "KW0008", "no C# identifier")]
    [InlineData("[Next<P>(nameof(Get), Name = \"Name\")]", "KW0008", "every key has a member")]
    [InlineData("[Next<P>(nameof(Get), Name = \"P_M\")]", "KW0008", "the key's class")]
    [InlineData("[Method(\" \")]", "KW0008", "blank")]
    public Task A_bad_link_or_name(string attribute, string id, string message) =>
        AssertMistake(
            $$"""
            [Path<Shop>("p")] public class P
            {
                public void Get(int id) { }
                public int Count() => 0;
                [NotAnAction] public void Helper() { }
                {{attribute}} // here
                public Order M() => null!;
            }
            """,
            id,
            message
        );

    [Theory]
    [InlineData("[Path<Shop>(\"$\")] public class P { }", "KW0008", "no letter or digit")]
    [InlineData("[Schema(Separator = \"\")] public partial class S;", "KW0008", "separator")]
    [InlineData(
        "[Schema(JsonContext = typeof(Order))] public partial class S;",
        "KW0009",
        "does not derive from JsonSerializerContext"
    )]
    public Task A_bad_attribute_argument(string type, string id, string message) =>
        AssertMistake(type + " // here", id, message);

    [Fact]
    public Task A_link_to_a_broken_action_adds_no_diagnostic() =>
        AssertMistake(
            InPath("[Next<P>(nameof(Bad), From = \"Id\")] public Order M() => null!;\npublic void Bad(ref int a) { }"),
            "KW0003",
            "P.Bad"
        );

    [Fact]
    public Task A_declaration_that_names_a_broken_action_does_not_hide_its_diagnostic() =>
        AssertMistake(
            "public interface IAudit { void Log(ShopMessage.P.Bad message); }\n"
                + InPath("public void Bad(ref int a) { }"),
            "KW0003",
            "P.Bad"
        );

    [Fact]
    public Task An_attribute_outside_a_path_type_is_not_ignored() =>
        AssertMistake(
            "[Path<Shop>] public interface IP { void M(); }\npublic class P : IP { [Method(\"other\")] public void M() { } } // here",
            "KW0003",
            "P has no [Path]"
        );

    [Fact]
    public Task An_event_with_a_result() =>
        AssertMistake("[Path<Shop>, Events] public interface IP { int M(); } // here", "KW0003", "so no result");

    [Fact]
    public void A_misspelled_type_is_left_to_the_compiler() =>
        Build.Of(Sound + InPath("public void M(Ordr order) { }")).AssertOnly("CS0246", "Ordr");

    [Theory]
    [InlineData("private static int Make(Order order) => 1;", "must be public or internal")]
    [InlineData("internal static int Make(string text) => 1;", "take Order as its first parameter")]
    [InlineData("internal static string Make(Order order) => \"\";", "that is string, but P.Find takes int")]
    public Task A_method_that_cannot_make_a_links_content_is_one_error(string maker, string reason) =>
        AssertMistake(
            InPath(
                $"public int Find(int id) => id; {maker}\n[Next<P>(nameof(Find), From = nameof(Make))] // here\npublic Order M() => null!;"
            ),
            "KW0007",
            reason
        );

    [Fact]
    public void A_type_from_another_generator_is_explained() =>
        Build
            .Of(Build.Input(Sound + InPath("public void M(Late late) { }")), new LateGenerator().AsSourceGenerator())
            .AssertOnly("KW0003", "cannot see each other's output");

    [Fact]
    public void A_pragma_silences_a_diagnostic() =>
        Build.Of("#pragma warning disable KW0003\n" + Sound + InPath("public void M(ref int a) { }")).AssertClean();

    [Fact]
    public void A_pragma_silences_the_generators_own_diagnostic() =>
        Build.Of("#pragma warning disable KW0001\n[Schema] public class S;").AssertClean();

    [Theory]
    [InlineData("KW0001", "[Schema] public class S;")]
    [InlineData("KW0003", "[Path<Shop>] public class P { public void M(ref int a) { } }")]
    public void An_editorconfig_severity_applies(string id, string mistake)
    {
        CSharpCompilation input = Build.Input(Sound + mistake);
        Diagnostic diagnostic = Assert.Single(
            Build
                .Of(
                    input.WithOptions(
                        input.Options.WithSyntaxTreeOptionsProvider(new Severity(id, ReportDiagnostic.Warn))
                    )
                )
                .Diagnostics
        );
        Assert.Equal((id, DiagnosticSeverity.Warning), (diagnostic.Id, diagnostic.Severity));
    }

    [Fact]
    public void Every_diagnostic_is_explained_in_the_manual()
    {
        string manual = Checkout.Read("docs/diagnostics.md");
        string[] ids =
        [
            .. Build
                .Analyzers.SelectMany(analyzer => analyzer.SupportedDiagnostics)
                .Select(rule => rule.Id)
                .Append("KW0001")
                .Distinct()
                .Order(),
        ];
        Assert.Equal(
            ids,
            manual
                .Split('\n')
                .Where(line => line.StartsWith("## KW", StringComparison.Ordinal))
                .Select(line => line[3..9])
        );
    }

    private static string InPath(string members) => $"[Path<Shop>(\"p\")] public class P {{\n{members} // here\n}}";

    private static async Task AssertMistake(string mistake, string id, string message)
    {
        Build build = Build.Program(
            Sound + mistake,
            "return SchemaInfo.Of<Shop>().Find(\"sound.answer\") == Shop.Sound.Answer;"
        );
        build.AssertOnly(id, message);
        Assert.Equal(true, await build.RunDespiteDiagnosticsAsync());
    }

    private sealed class LateGenerator : IIncrementalGenerator
    {
        public void Initialize(IncrementalGeneratorInitializationContext context) =>
            context.RegisterSourceOutput(context.ParseOptionsProvider, (output, _) =>
                output.AddSource("Late.cs", "/// <summary/>\npublic class Late;")
            );
    }

    /// <summary>What the compiler makes of a severity in .editorconfig.</summary>
    private sealed class Severity(string id, ReportDiagnostic level) : SyntaxTreeOptionsProvider
    {
        public override GeneratedKind IsGenerated(SyntaxTree tree, CancellationToken cancellationToken) =>
            GeneratedKind.Unknown;

        public override bool TryGetDiagnosticValue(
            SyntaxTree tree,
            string diagnosticId,
            CancellationToken cancellationToken,
            out ReportDiagnostic severity
        )
        {
            severity = level;
            return diagnosticId == id;
        }

        public override bool TryGetGlobalDiagnosticValue(
            string diagnosticId,
            CancellationToken cancellationToken,
            out ReportDiagnostic severity
        )
        {
            severity = default;
            return false;
        }
    }
}
