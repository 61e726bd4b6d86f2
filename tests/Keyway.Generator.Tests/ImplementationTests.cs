namespace Keyway.Generator.Tests;

/// <summary>Attributes on a class that implements a path type.</summary>
public sealed class ImplementationTests
{
    private const string Contract = """
        [Schema] public sealed partial class S;
        [Path<S>] public interface IP { void M(int id); }
        [Path<S>("q")] public interface IQ { [Audited] void M(); }
        [Path<S>("r"), Audited] public interface IR { void M(); }
        public sealed class AuditedAttribute : Attribute;

        """;

    [Theory]
    [InlineData(
        "class P : IP { [Audited] public void M(int id) { } }",
        "do not see [Audited] on M, because they read IP.M(int)."
    )]
    [InlineData("[Audited] class P : IP { public void M(int id) { } }", "on P, because they read IP.")]
    [InlineData("class P : IP { [Audited] void IP.M(int id) { } }", "[Audited]")]
    [InlineData("class B { [Audited] public void M(int id) { } }\nclass P : B, IP;", "on B.M(int)")]
    [InlineData("class P : IP { [Http(\"GET\", \"/m\")] public void M(int id) { } }", "[Http]")]
    [InlineData("class P : IP { [Failure<int>(\"x\")] public void M(int id) { } }", "[Failure]")]
    [InlineData(
        "class P : IP { [Microsoft.AspNetCore.RateLimiting.EnableRateLimiting(\"x\")] public void M(int id) { } }",
        "[EnableRateLimiting]"
    )]
    [InlineData(
        "class P : IP { public void M([System.ComponentModel.DataAnnotations.Range(1, 2)] int id) { } }",
        "[Range] on id, because they read id in IP.M(int)."
    )]
    [InlineData(
        "[Path<S>(\"near\")] public interface IN { void N(); }\n[Audited] class P : IP, IN { public void M(int id) { } public void N() { } }",
        "[Audited] on P"
    )]
    public void One_that_the_action_lacks_is_reported(string code, string message)
    {
        var warning = Assert.Single(Build.Of(Contract + code).Diagnostics);
        Assert.Equal(("KW0011", Microsoft.CodeAnalysis.DiagnosticSeverity.Warning), (warning.Id, warning.Severity));
        Assert.Contains(message, warning.GetMessage(null), StringComparison.Ordinal);
    }

    [Fact]
    public void One_from_the_contracts_assembly_is_reported_in_a_module() =>
        Assert.Equal(
            "KW0011",
            Assert
                .Single(
                    Build.Of("class P : IP { [Audited] public void M(int id) { } }", Build.Of(Contract)).Diagnostics
                )
                .Id
        );

    [Theory]
    [InlineData("class P : IQ { [Audited] public void M() { } }")]
    [InlineData("class P : IR { [Audited] public void M() { } }")]
    [InlineData("class P : IP { public void M(int id) { } [Audited] public void Other() { } }")]
    [InlineData(
        "[Path<S>(\"near\")] public interface IN { [NotAnAction] void N(); }\nclass P : IN { [Audited] public void N() { } }"
    )]
    [InlineData("[Audited] class P : IQ { public void M() { } }")]
    [InlineData("[Audited] public partial class S;\nclass P : IP { [Audited] public void M(int id) { } }")]
    [InlineData(
        "[Audited] public interface IBase { void N(); } [Path<S>(\"near\")] public interface IN : IBase;\nclass P : IN { [Audited] public void N() { } }"
    )]
    [InlineData(
        "[Path<S>(\"near\")] public class B { public void N() { } protected virtual void O() { } }\nclass P : B { [Audited] protected override void O() { } [Audited] public override string ToString() => \"\"; }"
    )]
    [InlineData("[Serializable] class P : IP { [System.Diagnostics.DebuggerStepThrough] public void M(int id) { } }")]
    [InlineData(
        "class NoteAttribute : System.ComponentModel.DescriptionAttribute;\nclass P : IP { [Note] public void M(int id) { } }"
    )]
    [InlineData(
        "[AttributeUsage(AttributeTargets.Class)] class ScopedAttribute : Attribute;\n[Scoped] class P : IP { public void M(int id) { } }"
    )]
    [InlineData(
        "[System.CodeDom.Compiler.GeneratedCode(\"g\", \"1\")] class MarkAttribute : Attribute;\n[Mark] class P : IP { public void M(int id) { } }"
    )]
    [InlineData(
        "class P : Microsoft.AspNetCore.Mvc.ControllerBase, IP { [Microsoft.AspNetCore.Mvc.HttpGet] public void M(int id) { } }"
    )]
    [InlineData("[Path<S>(\"p\")] public class P : IP { [Audited] public void M(int id) { } }")]
    public void One_that_the_action_has_or_that_has_another_reader_is_not(string code) =>
        Build.Of(Contract + code).AssertClean();

    [Fact]
    public void One_from_a_library_that_knows_nothing_of_Keyway_is_not()
    {
        Build library = Build.Of("namespace Other { public class TraitAttribute : Attribute; }");

        Build.Of(Contract + "class P : IP { [Other.Trait] public void M(int id) { } }", library).AssertClean();
    }
}
