using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Formatting;
using Microsoft.CodeAnalysis.Simplification;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace Keyway.CodeFixes;

/// <summary>Adds a case that throws for each action that a switch misses.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
public sealed class AddMissingCasesFix : CodeFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["KW0201"];

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    /// <inheritdoc/>
    public override Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        foreach (Diagnostic diagnostic in context.Diagnostics)
        {
            if (diagnostic.Properties.GetValueOrDefault("Types") is { Length: > 0 } types)
            {
                context.RegisterCodeFix(
                    CodeAction.Create(
                        "Add the missing cases",
                        token => AddAsync(context.Document, diagnostic.Location, types.Split(';'), token),
                        nameof(AddMissingCasesFix)
                    ),
                    diagnostic
                );
            }
        }

        return Task.CompletedTask;
    }

    private static async Task<Document> AddAsync(
        Document document,
        Location location,
        string[] types,
        CancellationToken cancellationToken
    )
    {
        SyntaxNode root = (await document.GetSyntaxRootAsync(cancellationToken).ConfigureAwait(false))!;
        SyntaxNode node = root.FindToken(location.SourceSpan.Start).Parent!;
        SyntaxTrivia lineEnd = root.DescendantTrivia()
            .Where(trivia => trivia.IsKind(SyntaxKind.EndOfLineTrivia))
            .DefaultIfEmpty(LineFeed)
            .First();
        SyntaxNode completed = node is SwitchExpressionSyntax expression
            ? WithArms(expression, types, lineEnd)
            : ((SwitchStatementSyntax)node).AddSections([.. types.Select(type => Section(type, lineEnd))]);
        return document.WithSyntaxRoot(
            root.ReplaceNode(node, completed.WithAdditionalAnnotations(Formatter.Annotation))
        );
    }

    private static SwitchExpressionSyntax WithArms(
        SwitchExpressionSyntax expression,
        string[] types,
        SyntaxTrivia lineEnd
    )
    {
        SyntaxNodeOrTokenList arms = expression.Arms.GetWithSeparators();
        if (arms.Count > 0 && arms.Last().AsNode() is { } last)
        {
            arms = arms.Replace(arms.Last(), last.WithoutTrailingTrivia())
                .Add(Token(default, SyntaxKind.CommaToken, last.GetTrailingTrivia()));
        }

        foreach (string type in types)
        {
            arms = arms.Add(SwitchExpressionArm(ConstantPattern(Name(type)), ThrowExpression(NotImplemented())))
                .Add(Token(default, SyntaxKind.CommaToken, [lineEnd]));
        }

        return expression.WithArms(SeparatedList<SwitchExpressionArmSyntax>(arms));
    }

    private static SwitchSectionSyntax Section(string type, SyntaxTrivia lineEnd) =>
        SwitchSection(
            [CaseSwitchLabel(Name(type)).WithTrailingTrivia(lineEnd)],
            [ThrowStatement(NotImplemented()).WithTrailingTrivia(lineEnd)]
        );

    // As the parser would read the result: a name in a pattern is an expression until it is bound.
    private static ExpressionSyntax Name(string type) =>
        ParseExpression(type).WithAdditionalAnnotations(Simplifier.Annotation);

    private static ExpressionSyntax NotImplemented() =>
        ObjectCreationExpression(
            ParseTypeName("global::System.NotImplementedException").WithAdditionalAnnotations(Simplifier.Annotation),
            ArgumentList(),
            null
        );
}
