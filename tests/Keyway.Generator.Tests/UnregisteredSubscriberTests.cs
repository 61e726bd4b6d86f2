using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Keyway.Generator.Tests;

public sealed class UnregisteredSubscriberTests
{
    private const string Using = "using Microsoft.Extensions.DependencyInjection;\nusing Example;\n";

    private const string Schema = """
        namespace Example
        {
            [Schema] public sealed partial class Shop;
            [Path<Shop>, Events] public interface IOrderEvents { void Placed() { } }
        }

        """;

    private const string Mailer = """
        namespace Example
        {
            /// <summary>See <see cref="Mailer"/>.</summary>
            public sealed class Mailer : IOrderEvents
            {
                public Microsoft.Extensions.Logging.ILogger<Mailer>? Logger { get; set; }
                public override string ToString() => nameof(Mailer) + typeof(Mailer);
            }
        }

        """;

    private static readonly Build Contracts = Build.Of(Schema).AssertClean();

    private static readonly Build Mail = Build.Of(Using + Mailer, Contracts).AssertClean();

    public static TheoryData<string> Registrations =>
        [
            "services.AddScoped<IOrderEvents, Mailer>();",
            "services.AddScoped(typeof(IOrderEvents), typeof(global::Example.Mailer));",
            "services.AddScoped<IOrderEvents>(_ => new Mailer());",
            "Mailer mailer = new(); _ = new ShopHandlers { OrderEvents = [mailer] };",
            """
                foreach (Type type in typeof(Shop).Assembly.GetTypes().Where(typeof(IOrderEvents).IsAssignableFrom))
                    services.AddScoped(typeof(IOrderEvents), type);
                """,
        ];

    [Theory]
    [InlineData("")]
    [InlineData("services.AddScoped<Example.Mailer>();")]
    [InlineData("_ = typeof(Shop).Assembly.GetExportedTypes();")]
    public void A_subscriber_of_the_application_is_reported_at_its_class(string statements)
    {
        Diagnostic warning = OnlyWarningOf(Application(statements, Schema + Mailer));

        Assert.Equal("Mailer", TextAt(warning));
        Assert.Equal(
            "Nothing registers Example.Mailer, so it gets no event of IOrderEvents. "
                + "Call services.AddAssembly0Subscribers(), or put it in the handler table.",
            warning.GetMessage(null)
        );
    }

    [Fact]
    public void A_subscriber_of_a_library_is_reported_where_the_application_registers_the_schema()
    {
        Diagnostic warning = OnlyWarningOf(Application("services.AddShop();", "", Contracts, Mail));

        Assert.Equal("AddShop", TextAt(warning));
        Assert.Contains("AddAssembly1Subscribers()", warning.GetMessage(null), StringComparison.Ordinal);
    }

    [Fact]
    public void It_is_reported_at_a_handler_table_that_leaves_it_out()
    {
        Diagnostic warning = OnlyWarningOf(Application("new ShopHandlers().ToDispatcher();", "", Contracts, Mail));

        Assert.Equal("ShopHandlers", TextAt(warning));
    }

    [Fact]
    public void It_is_reported_if_a_library_registers_the_schema()
    {
        Build core = Build.Of(Using + Schema + Module("services.AddShop();")).AssertClean();
        Build mail = Build.Of(Using + Mailer.Replace("public sealed", "sealed", StringComparison.Ordinal), core);

        Diagnostic warning = OnlyWarningOf(Application("Module.Add(services);", "", core, mail));

        Assert.True(warning.Location.IsInSource);
    }

    [Theory]
    [InlineData("sealed class Wrapper(IOrderEvents inner) : IOrderEvents { public void Placed() => inner.Placed(); }")]
    [InlineData("sealed class Generic<T> : IOrderEvents;")]
    [InlineData("static class Outer { private sealed class Hidden : IOrderEvents; }")]
    public void A_class_that_the_generated_method_leaves_out_is_reported_despite_the_call(string subscriber)
    {
        Diagnostic warning = OnlyWarningOf(
            Application("services.AddAssembly0Subscribers();", Schema + Mailer + subscriber)
        );

        Assert.Contains("Register it by hand", warning.GetMessage(null), StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Registrations))]
    [InlineData("services.AddAssembly0Subscribers();")]
    public void A_subscriber_that_its_application_registers_is_not(string statements) =>
        Application(statements, Schema + Mailer).AssertClean();

    [Theory]
    [MemberData(nameof(Registrations))]
    [InlineData("services.AddAssembly1Subscribers();")]
    public void A_subscriber_of_a_library_may_be_registered_by_any_project(string statements)
    {
        Build itself = Build.Of(Using + Mailer + Module(statements), Contracts).AssertClean();
        Build another = Build.Of(Using + Module(statements), Contracts, Mail).AssertClean();

        Application("services.AddShop();" + statements, "", Contracts, Mail).AssertClean();
        Application("services.AddShop();", "", Contracts, itself).AssertClean();
        Application("services.AddShop();", "", Contracts, Mail, another).AssertClean();
    }

    [Theory]
    [InlineData("abstract class Base : IOrderEvents;")]
    [InlineData(
        "[AttributeUsage(AttributeTargets.Class)] sealed class RegisterAttribute : Attribute;\n[Register] sealed class Marked : IOrderEvents;"
    )]
    [InlineData(
        "class Own : IOrderEvents { static void Add(IServiceCollection s) => s.AddScoped<IOrderEvents, Own>(); }"
    )]
    [InlineData("#pragma warning disable KW0012\nsealed class Spare : IOrderEvents;")]
    public void Nor_are_these_classes(string subscriber) => Application("", Schema + subscriber).AssertClean();

    [Fact]
    public void A_program_that_does_not_handle_the_schema_needs_no_subscriber() =>
        Application("services.AddHttpDispatcher<Shop>(new Uri(\"http://localhost\"));", "", Contracts, Mail)
            .AssertClean();

    [Fact]
    public void A_test_project_may_leave_out_its_fakes_and_the_real_subscribers()
    {
        CSharpCompilation tests = Input("services.AddShop();", "sealed class Fake : IOrderEvents;", Contracts, Mail);
        MetadataReference xunit = MetadataReference.CreateFromFile(typeof(FactAttribute).Assembly.Location);

        Assert.Equal(2, Build.Of(tests).Diagnostics.Length);
        Build.Of(tests.AddReferences(xunit)).AssertClean();
    }

    private static string Module(string statements) =>
        $"public static class Module {{ public static void Add(IServiceCollection services) {{ {statements} }} }}";

    private static Build Application(string statements, string declarations, params Build[] references) =>
        Build.Of(Input(statements, declarations, references));

    private static CSharpCompilation Input(string statements, string declarations, params Build[] references)
    {
        string source = $"{Using}var services = new ServiceCollection();\n{statements}\n{declarations}";
        CSharpCompilation input = Build.Input(source, references);
        return input.WithOptions(input.Options.WithOutputKind(OutputKind.ConsoleApplication));
    }

    private static Diagnostic OnlyWarningOf(Build build)
    {
        Diagnostic warning = Assert.Single(build.Diagnostics);
        Assert.Equal(("KW0012", DiagnosticSeverity.Warning), (warning.Id, warning.Severity));
        return warning;
    }

    private static string TextAt(Diagnostic diagnostic) =>
        diagnostic.Location.SourceTree!.GetText().ToString(diagnostic.Location.SourceSpan);
}
