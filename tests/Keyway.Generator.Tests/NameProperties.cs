using CsCheck;
using Microsoft.CodeAnalysis.CSharp;

namespace Keyway.Generator.Tests;

public sealed class NameProperties
{
    private static readonly Gen<string> Text = Gen.OneOf(Gen.Char["aZ9_-. \"\\<>&{}*/\n\u2028\u0085é\0"], Gen.Char)
        .Array[0, 6]
        .Select(chars => new string(chars));

    [Fact]
    public void Any_names_give_code_that_compiles_or_a_diagnostic_of_ours() =>
        Gen.Select(Text, Text, Text, Text)
            .Holds(60, names =>
            {
                var (separator, first, second, method) = names;
                Build build = Build.Of(
                    $$"""
                    [Schema(Separator = {{Literal(separator)}})] public partial class S;
                    [Path<S>({{Literal(first)}})] public class A { [Method({{Literal(
                        method
                    )}}), Next<B>("M", Name = {{Literal(second)}})] public void M() { } }
                    [Path<S>({{Literal(second)}})] public class B { public void M() { } }
                    """
                );
                Assert.All(build.Diagnostics, diagnostic =>
                    Assert.StartsWith("KW", diagnostic.Id, StringComparison.Ordinal)
                );
            });

    private static string Literal(string text) => SymbolDisplay.FormatLiteral(text, quote: true);
}
