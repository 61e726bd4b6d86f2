using System.Reflection;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Tests;

public sealed class HelpLinkTests
{
    [Fact]
    public void Each_diagnostic_links_to_its_own_section_of_the_manual()
    {
        DiagnosticDescriptor[] rules =
        [
            .. typeof(KeywayGenerator)
                .Assembly.GetType("Keyway.Generator.DiagnosticRules")!
                .GetFields(BindingFlags.Public | BindingFlags.Static)
                .Select(field => (DiagnosticDescriptor)field.GetValue(null)!),
        ];

        Assert.Empty(Build.Analyzers.SelectMany(analyzer => analyzer.SupportedDiagnostics).Except(rules));
        Assert.All(rules, rule =>
        {
            var link = new Uri(rule.HelpLinkUri);
            Assert.Equal(Checkout.PathOf("docs/diagnostics.md"), link.LocalPath);
            Assert.Equal($"#{rule.Id.ToLowerInvariant()}", link.Fragment);
            Assert.Contains($"## {rule.Id}", File.ReadLines(link.LocalPath));
        });
    }
}
