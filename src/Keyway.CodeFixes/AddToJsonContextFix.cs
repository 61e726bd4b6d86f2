using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Simplification;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace Keyway.CodeFixes;

/// <summary>Lists a missing type on the schema's serializer context, which may be in another file.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
public sealed class AddToJsonContextFix : CodeFixProvider
{
    private const string Title = "Add the type to the serializer context";

    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["KW0301"];

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => new AllAtOnce();

    /// <inheritdoc/>
    public override Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        if (context.Diagnostics.Any(diagnostic => diagnostic.AdditionalLocations.Count > 0))
        {
            context.RegisterCodeFix(
                Action(context.Document.Project.Solution, context.Diagnostics),
                context.Diagnostics
            );
        }

        return Task.CompletedTask;
    }

    private static CodeAction Action(Solution solution, IEnumerable<Diagnostic> diagnostics) =>
        CodeAction.Create(Title, token => AddAsync(solution, diagnostics, token), nameof(AddToJsonContextFix));

    private static async Task<Solution> AddAsync(
        Solution solution,
        IEnumerable<Diagnostic> diagnostics,
        CancellationToken cancellationToken
    )
    {
        foreach (
            var file in diagnostics
                .Where(diagnostic => diagnostic.AdditionalLocations.Count > 0)
                .GroupBy(diagnostic => diagnostic.AdditionalLocations[0].SourceTree!.FilePath)
        )
        {
            Document document = solution.GetDocument(solution.GetDocumentIdsWithFilePath(file.Key).First())!;
            SyntaxNode root = (await document.GetSyntaxRootAsync(cancellationToken).ConfigureAwait(false))!;
            ILookup<AttributeListSyntax, string> types = file.ToLookup(
                diagnostic =>
                    root.FindNode(diagnostic.AdditionalLocations[0].SourceSpan)
                        .FirstAncestorOrSelf<TypeDeclarationSyntax>()!
                        .AttributeLists.Last(),
                diagnostic => diagnostic.Properties["Type"]!
            );
            root = root.ReplaceNodes(
                types.Select(group => (TypeDeclarationSyntax)group.Key.Parent!),
                (original, context) =>
                    context.AddAttributeLists([
                        .. types[original.AttributeLists.Last()]
                            .Distinct()
                            .OrderBy(type => type, StringComparer.Ordinal)
                            .Select(type => Listing(type, original.AttributeLists.Last())),
                    ])
            );
            solution = document.WithSyntaxRoot(root).Project.Solution;
        }

        return solution;
    }

    private static AttributeListSyntax Listing(string type, AttributeListSyntax sibling) =>
        AttributeList([
                Attribute(
                    ParseName("global::System.Text.Json.Serialization.JsonSerializable"),
                    ParseAttributeArgumentList($"(typeof({type}))")
                ),
            ])
            .WithLeadingTrivia(
                sibling.GetLeadingTrivia().Reverse().TakeWhile(trivia => trivia.IsKind(SyntaxKind.WhitespaceTrivia))
            )
            .WithTrailingTrivia(sibling.GetTrailingTrivia().Reverse().Take(1))
            .WithAdditionalAnnotations(Simplifier.Annotation);

    /// <summary>The batch fixer cannot merge insertions at one place.</summary>
    private sealed class AllAtOnce : FixAllProvider
    {
        public override async Task<CodeAction?> GetFixAsync(FixAllContext context)
        {
            var diagnostics = new List<Diagnostic>();
            foreach (
                Project project in context.Scope == FixAllScope.Solution ? context.Solution.Projects : [context.Project]
            )
            {
                diagnostics.AddRange(
                    await (
                        context.Scope == FixAllScope.Document
                            ? context.GetDocumentDiagnosticsAsync(context.Document!)
                            : context.GetAllDiagnosticsAsync(project)
                    ).ConfigureAwait(false)
                );
            }

            return Action(context.Solution, diagnostics);
        }
    }
}
