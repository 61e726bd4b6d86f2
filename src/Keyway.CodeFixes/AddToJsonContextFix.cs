using System.Collections.Immutable;
using System.Composition;
using Keyway.Generator;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Simplification;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace Keyway.CodeFixes;

/// <summary>
/// Fixes a type that is missing from the schema's serializer context (KW0301), by adding a [JsonSerializable]
/// attribute to the context. The diagnostic stands on the action. Its additional location points into the context,
/// which may be in another file.
/// </summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
public sealed class AddToJsonContextFix : CodeFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["KW0301"];

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => new SingleEditFixAllProvider();

    /// <inheritdoc/>
    public override Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        if (context.Diagnostics.Any(HasSerializerContextInSource))
        {
            CodeAction fix = CreateFix(context.Document.Project.Solution, context.Diagnostics);
            context.RegisterCodeFix(fix, context.Diagnostics);
        }

        return Task.CompletedTask;
    }

    private static CodeAction CreateFix(Solution solution, IEnumerable<Diagnostic> diagnostics)
    {
        return CodeAction.Create(
            "Add the type to the serializer context",
            token => FixSolutionAsync(solution, diagnostics, token),
            equivalenceKey: nameof(AddToJsonContextFix)
        );
    }

    private static async Task<Solution> FixSolutionAsync(
        Solution solution,
        IEnumerable<Diagnostic> diagnostics,
        CancellationToken cancellationToken
    )
    {
        IEnumerable<IGrouping<string, Diagnostic>> byContextFile = diagnostics
            .Where(HasSerializerContextInSource)
            .GroupBy(diagnostic => SerializerContextLocationOf(diagnostic).SourceTree!.FilePath);
        foreach (IGrouping<string, Diagnostic> diagnosticsOfFile in byContextFile)
        {
            // A file that several projects or target frameworks compile has an id in each. All ids stand for the same
            // file, so one is enough.
            DocumentId id = solution.GetDocumentIdsWithFilePath(diagnosticsOfFile.Key).First();
            Document document = solution.GetDocument(id)!;
            SyntaxNode root = (await document.GetSyntaxRootAsync(cancellationToken).ConfigureAwait(false))!;
            solution = document.WithSyntaxRoot(FixFile(root, diagnosticsOfFile)).Project.Solution;
        }

        return solution;
    }

    private static SyntaxNode FixFile(SyntaxNode root, IEnumerable<Diagnostic> diagnostics)
    {
        ILookup<TypeDeclarationSyntax, string> typesByContext = diagnostics.ToLookup(
            diagnostic => FindContextClass(root, diagnostic),
            diagnostic => diagnostic.Properties[DiagnosticProperties.UnlistedType]!
        );

        // ReplaceNodes gives the lambda two forms of each class: the original, which is the key of the lookup, and a
        // copy in which any nested serializer context has been rewritten.
        IEnumerable<TypeDeclarationSyntax> contexts = typesByContext.Select(types => types.Key);
        return root.ReplaceNodes(contexts, (original, rewritten) => AddAttributes(rewritten, typesByContext[original]));
    }

    private static TypeDeclarationSyntax FindContextClass(SyntaxNode root, Diagnostic diagnostic)
    {
        SyntaxNode attribute = root.FindNode(SerializerContextLocationOf(diagnostic).SourceSpan);
        return attribute.FirstAncestorOrSelf<TypeDeclarationSyntax>()!;
    }

    private static TypeDeclarationSyntax AddAttributes(TypeDeclarationSyntax contextClass, IEnumerable<string> types)
    {
        // The list is never empty, because the class was found through one of its [JsonSerializable] attributes.
        AttributeListSyntax lastExisting = contextClass.AttributeLists.Last();
        AttributeListSyntax[] added = types
            .Distinct()
            .OrderBy(type => type, StringComparer.Ordinal)
            .Select(type => LaidOutLike(lastExisting, JsonSerializableAttributeFor(type)))
            .ToArray();
        return contextClass.AddAttributeLists(added);
    }

    private static AttributeListSyntax JsonSerializableAttributeFor(string type)
    {
        NameSyntax name = ParseName("global::System.Text.Json.Serialization.JsonSerializable");
        AttributeSyntax attribute = Attribute(name, ParseAttributeArgumentList($"(typeof({type}))"));
        return AttributeList([attribute]).WithAdditionalAnnotations(Simplifier.Annotation);
    }

    /// <summary>
    /// Gives the new attribute the indentation and the line end of an existing one, but not its comments.
    /// </summary>
    private static AttributeListSyntax LaidOutLike(AttributeListSyntax existing, AttributeListSyntax added)
    {
        // The indentation is the white space directly before the attribute, so the trivia is read from its end.
        IEnumerable<SyntaxTrivia> indentation = existing
            .GetLeadingTrivia()
            .Reverse()
            .TakeWhile(trivia => trivia.IsKind(SyntaxKind.WhitespaceTrivia));
        IEnumerable<SyntaxTrivia> lineEnd = existing.GetTrailingTrivia().Reverse().Take(1);
        return added.WithLeadingTrivia(indentation).WithTrailingTrivia(lineEnd);
    }

    // A serializer context from another assembly has no location, and cannot be edited.
    private static bool HasSerializerContextInSource(Diagnostic diagnostic) => diagnostic.AdditionalLocations.Count > 0;

    private static Location SerializerContextLocationOf(Diagnostic diagnostic) => diagnostic.AdditionalLocations[0];

    /// <summary>
    /// Fixes all diagnostics in one edit. The usual batch fixer makes an edit for each diagnostic, and cannot merge
    /// insertions at one place.
    /// </summary>
    private sealed class SingleEditFixAllProvider : FixAllProvider
    {
        public override async Task<CodeAction?> GetFixAsync(FixAllContext context)
        {
            IEnumerable<Diagnostic> diagnostics = await DiagnosticsInScopeAsync(context).ConfigureAwait(false);
            return CreateFix(context.Solution, diagnostics);
        }

        private static async Task<IEnumerable<Diagnostic>> DiagnosticsInScopeAsync(FixAllContext context)
        {
            if (context.Scope == FixAllScope.Document)
            {
                return await context.GetDocumentDiagnosticsAsync(context.Document!).ConfigureAwait(false);
            }

            bool isWholeSolution = context.Scope == FixAllScope.Solution;
            IEnumerable<Project> projects = isWholeSolution ? context.Solution.Projects : [context.Project];
            List<Diagnostic> diagnostics = [];
            foreach (Project project in projects)
            {
                diagnostics.AddRange(await context.GetAllDiagnosticsAsync(project).ConfigureAwait(false));
            }

            return diagnostics;
        }
    }
}
