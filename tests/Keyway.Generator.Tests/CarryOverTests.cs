using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Tests;

/// <summary>What a method's declaration passes on to its key.</summary>
public sealed class CarryOverTests
{
    [Fact]
    public void Documentation_reaches_the_key_and_leads_back_to_the_method()
    {
        Build build = Build
            .Of(
                """
                [Schema] public partial class S;
                [Path<S>] public class P
                {
                    /// <summary>Finds <paramref name="id"/> in a <see cref="List{T}"/> &amp; returns it.</summary>
                    /// <param name="id">The number.</param>
                    /// <returns>The same number.</returns>
                    public int Get(int id) => id;
                }
                """
            )
            .AssertClean();
        string xml = build.Output.GetTypeByMetadataName("S")!.GetMembers("Get").Single().GetDocumentationCommentXml()!;
        Assert.Contains(
            """<summary>Finds <c>id</c> in a <see cref="T:System.Collections.Generic.List`1" /> &amp; returns it.</summary>""",
            xml,
            StringComparison.Ordinal
        );
        Assert.Contains("Content: The number.", xml, StringComparison.Ordinal);
        Assert.Contains("Result: The same number.", xml, StringComparison.Ordinal);
        Assert.Contains("""<seealso cref="M:P.Get(System.Int32)"/>""", xml, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("[Obsolete(\"Use \\\"New\\\".\")]", "CS0618", DiagnosticSeverity.Warning)]
    [InlineData("[Obsolete]", "CS0612", DiagnosticSeverity.Warning)]
    [InlineData("[Obsolete(\"Gone.\", true)]", "CS0619", DiagnosticSeverity.Error)]
    [InlineData("[Obsolete(\"Gone.\", DiagnosticId = \"SHOP1\")]", "SHOP1", DiagnosticSeverity.Warning)]
    public void Obsolete_shows_at_each_use_and_nowhere_else(string attribute, string id, DiagnosticSeverity severity)
    {
        string declarations = $$"""
            [Schema] public partial class S;
            [Path<S>] public class P
            {
                {{attribute}} public void Old(int id) { }
                [Next<P>("Old", From = "Length")] public string New() => "";
            }
            """;
        Build
            .Program(
                declarations,
                "Message<S> m = new SMessage.New(); return m switch { SMessage.Old => 1, SMessage.New => 2 };"
            )
            .AssertClean();
        Build uses = Build.Program(
            declarations,
            "return (S.Old, new SMessage.Old(1), S.New.Next, S.New.NextFrom(\"\"));"
        );
        Assert.Equal(
            Enumerable.Repeat<(string, DiagnosticSeverity, string?)>((id, severity, Build.UserFile), 4),
            uses.Diagnostics.Select(d => (d.Id, d.Severity, d.Location.SourceTree?.FilePath))
        );
    }

    [Fact]
    public void A_nullable_source_gives_a_message_that_must_be_checked()
    {
        Build build = Build.Program(
            """
            [Schema] public partial class S;
            public record Page(int? NextPage);
            [Path<S>] public class P { [Next<P>(nameof(List), From = nameof(Page.NextPage))] public Page List(int page) => new(null); }
            """,
            "SMessage.List next = S.List.NextFrom(new Page(2)); return next;"
        );
        Assert.Equal("CS8600", Assert.Single(build.Diagnostics).Id);
    }
}
