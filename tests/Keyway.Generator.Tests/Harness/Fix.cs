using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;

namespace Keyway.Generator.Tests;

internal static class Fix
{
    /// <summary>
    /// Applies a fix to the first diagnostic that it knows, as an editor would, and gives the new source.
    /// </summary>
    public static async Task<string> ApplyAsync(CodeFixProvider fix, Build build)
    {
        using var workspace = new AdhocWorkspace();
        Document document = Open(build, workspace);
        CodeAction action = Assert.Single(await OfferedAsync(fix, build, document));
        var change = (ApplyChangesOperation)(await action.GetOperationsAsync(CancellationToken.None)).Single();
        return (await change.ChangedSolution.GetDocument(document.Id)!.GetTextAsync()).ToString();
    }

    /// <summary>What an editor would offer for the first diagnostic that the fix knows.</summary>
    public static async Task<string[]> TitlesAsync(CodeFixProvider fix, Build build)
    {
        using var workspace = new AdhocWorkspace();
        return [.. (await OfferedAsync(fix, build, Open(build, workspace))).Select(action => action.Title)];
    }

    private static Document Open(Build build, AdhocWorkspace workspace)
    {
        Project project = workspace
            .AddProject("Fixed", LanguageNames.CSharp)
            .WithCompilationOptions(build.Output.Options)
            .WithParseOptions(Build.ParseOptions)
            .WithMetadataReferences(build.Output.References);
        foreach (SyntaxTree tree in build.Output.SyntaxTrees)
        {
            project = project.AddDocument(tree.FilePath, tree.GetText(), filePath: tree.FilePath).Project;
        }

        return project.Documents.Single(candidate => candidate.Name == Build.UserFile);
    }

    private static async Task<List<CodeAction>> OfferedAsync(CodeFixProvider fix, Build build, Document document)
    {
        var actions = new List<CodeAction>();
        Diagnostic diagnostic = build.Diagnostics.First(candidate => fix.FixableDiagnosticIds.Contains(candidate.Id));
        await fix.RegisterCodeFixesAsync(
            new CodeFixContext(document, diagnostic, (action, _) => actions.Add(action), CancellationToken.None)
        );
        return actions;
    }
}
