using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Keyway.Generator.Tests;

/// <summary>
/// Compiles the C# of each page as one program. A line that ends in "// error KW0101" must give that error, and no
/// other line may give any. Code that a page needs but should not show stands in an HTML comment.
/// </summary>
public sealed partial class ManualTests
{
    public static TheoryData<string> Pages =>
        [
            .. Directory
                .GetFiles(Checkout.PathOf("docs"), "*.md")
                .Select(path => "docs/" + Path.GetFileName(path))
                .Concat(Directory.GetFiles(Checkout.Root, "*.md").Select(path => Path.GetFileName(path)))
                .Order(),
        ];

    public static TheoryData<string> PagesWithCode =>
        [.. Pages.Select(page => page.Data).Where(page => CodeBlock().IsMatch(Checkout.Read(page)))];

    [Theory]
    [MemberData(nameof(PagesWithCode))]
    public void Its_code_compiles_or_fails_as_marked(string page)
    {
        CompilationUnitSyntax[] blocks =
        [
            .. CodeBlock()
                .Matches(Checkout.Read(page))
                .Select(block =>
                    SyntaxFactory.ParseCompilationUnit(block.Groups[1].Value, options: Build.ParseOptions)
                ),
        ];
        MemberDeclarationSyntax[] members = [.. blocks.SelectMany(block => block.Members)];
        string source =
            string.Concat(blocks.SelectMany(block => block.Usings).Select(line => line + "\n").Distinct())
            + "await Task.Yield();\n"
            + string.Concat(
                members.OrderBy(member => member is not GlobalStatementSyntax).Select(member => member.ToFullString())
            );
        CSharpCompilation input = Build.Input(source);
        Build build = Build.Of(
            input.WithOptions(input.Options.WithOutputKind(OutputKind.ConsoleApplication)),
            Build.JsonGenerator
        );

        string[] lines = source.Split('\n');
        ILookup<string, Diagnostic> byLine = build
            .Diagnostics
            // Examples leave values unused and undocumented, and the SDK too ignores a peer built for an older
            // framework.
            .Where(diagnostic =>
                diagnostic.Id is not ("CS1701" or "CS0219" or "CS8321" or "CS9113" or "CS1591" or "CS1573")
            )
            .ToLookup(diagnostic =>
                diagnostic.Location.SourceTree?.FilePath == Build.UserFile
                    ? lines[diagnostic.Location.GetLineSpan().StartLinePosition.Line]
                    : ""
            );
        string unmarked = string.Join(
            '\n',
            byLine
                .Where(line => !Marker().IsMatch(line.Key))
                .SelectMany(line => line.Select(diagnostic => $"{line.Key.Trim()} -> {diagnostic}"))
        );
        Assert.True(unmarked.Length == 0, unmarked);
        Assert.All(lines.Where(line => Marker().IsMatch(line)), line =>
            Assert.Contains(byLine[line], diagnostic =>
                diagnostic.Id == Marker().Match(line).Groups[1].Value
                && diagnostic.GetMessage(null).Contains(Marker().Match(line).Groups[2].Value, StringComparison.Ordinal)
            )
        );
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Its_links_lead_to_files(string page) =>
        Assert.All(RelativeLink().Matches(Checkout.Read(page)).Select(link => link.Groups[1].Value), target =>
            Assert.True(
                Path.Exists(Path.Combine(Path.GetDirectoryName(Checkout.PathOf(page))!, target)),
                $"{target} does not exist."
            )
        );

    [GeneratedRegex(@"^```csharp\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex CodeBlock();

    [GeneratedRegex(@"// error (\w+)(?:: (.*))?$")]
    private static partial Regex Marker();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]+)[^)]*\)")]
    private static partial Regex RelativeLink();
}
