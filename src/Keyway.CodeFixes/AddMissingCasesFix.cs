using System.Collections.Immutable;
using System.Composition;
using Keyway.Generator;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Formatting;
using Microsoft.CodeAnalysis.Simplification;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace Keyway.CodeFixes;

/// <summary>
/// Fixes a switch that misses some of a schema's actions (KW0201). For each missing message type, it adds a case that
/// throws NotImplementedException.
/// </summary>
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
            // SwitchAnalyzer lists only the missing types that a case can name. So the list is empty if every missing
            // type is internal to another assembly.
            string? missing = diagnostic.Properties.GetValueOrDefault(DiagnosticProperties.MissingMessageTypes);
            if (missing is null or "")
            {
                continue;
            }

            string[] messageTypes = missing.Split(DiagnosticProperties.TypeSeparator);
            var fix = CodeAction.Create(
                "Add the missing cases",
                token => AddCasesAsync(context.Document, diagnostic.Location, messageTypes, token),
                equivalenceKey: nameof(AddMissingCasesFix)
            );
            context.RegisterCodeFix(fix, diagnostic);
        }

        return Task.CompletedTask;
    }

    private static async Task<Document> AddCasesAsync(
        Document document,
        Location switchKeyword,
        string[] messageTypes,
        CancellationToken cancellationToken
    )
    {
        SyntaxNode root = (await document.GetSyntaxRootAsync(cancellationToken).ConfigureAwait(false))!;
        SyntaxNode incomplete = root.FindToken(switchKeyword.SourceSpan.Start).Parent!;
        SyntaxTrivia lineEnd = LineEndUsedIn(root);

        SyntaxNode completed = incomplete is SwitchExpressionSyntax expression
            ? AddArms(expression, messageTypes, lineEnd)
            : AddSections((SwitchStatementSyntax)incomplete, messageTypes, lineEnd);
        SyntaxNode formatted = completed.WithAdditionalAnnotations(Formatter.Annotation);
        return document.WithSyntaxRoot(root.ReplaceNode(incomplete, formatted));
    }

    private static SyntaxTrivia LineEndUsedIn(SyntaxNode root)
    {
        return root.DescendantTrivia()
            .Where(trivia => trivia.IsKind(SyntaxKind.EndOfLineTrivia))
            .DefaultIfEmpty(LineFeed)
            .First();
    }

    private static SwitchExpressionSyntax AddArms(
        SwitchExpressionSyntax expression,
        string[] messageTypes,
        SyntaxTrivia lineEnd
    )
    {
        SyntaxNodeOrTokenList armsAndCommas = WithTrailingComma(expression.Arms.GetWithSeparators());
        foreach (string messageType in messageTypes)
        {
            PatternSyntax pattern = ConstantPattern(TypeInPattern(messageType));
            SwitchExpressionArmSyntax arm = SwitchExpressionArm(pattern, ThrowExpression(NewNotImplementedException()));
            armsAndCommas = armsAndCommas.Add(arm).Add(Comma([lineEnd]));
        }

        return expression.WithArms(SeparatedList<SwitchExpressionArmSyntax>(armsAndCommas));
    }

    /// <summary>If the last arm has no comma, adds one between that arm and the comment or line end after it.</summary>
    private static SyntaxNodeOrTokenList WithTrailingComma(SyntaxNodeOrTokenList armsAndCommas)
    {
        if (armsAndCommas.Count == 0 || armsAndCommas.Last().AsNode() is not { } lastArm)
        {
            return armsAndCommas;
        }

        SyntaxToken comma = Comma(lastArm.GetTrailingTrivia());
        return armsAndCommas.Replace(armsAndCommas.Last(), lastArm.WithoutTrailingTrivia()).Add(comma);
    }

    private static SwitchStatementSyntax AddSections(
        SwitchStatementSyntax statement,
        string[] messageTypes,
        SyntaxTrivia lineEnd
    )
    {
        List<SwitchSectionSyntax> sections = [];
        foreach (string messageType in messageTypes)
        {
            SwitchLabelSyntax label = CaseSwitchLabel(TypeInPattern(messageType)).WithTrailingTrivia(lineEnd);
            StatementSyntax body = ThrowStatement(NewNotImplementedException()).WithTrailingTrivia(lineEnd);
            sections.Add(SwitchSection([label], [body]));
        }

        return statement.AddSections([.. sections]);
    }

    private static SyntaxToken Comma(SyntaxTriviaList trailing) =>
        Token(leading: default, SyntaxKind.CommaToken, trailing);

    // The type is parsed as an expression on purpose, and its callers use it as a constant. The new tree must match
    // what the parser would make of its text, and the parser reads a bare name in a pattern as an expression.
    private static ExpressionSyntax TypeInPattern(string fullName) =>
        ParseExpression(fullName).WithAdditionalAnnotations(Simplifier.Annotation);

    private static ExpressionSyntax NewNotImplementedException()
    {
        TypeSyntax type = ParseTypeName("global::System.NotImplementedException");
        TypeSyntax shortened = type.WithAdditionalAnnotations(Simplifier.Annotation);
        return ObjectCreationExpression(shortened, ArgumentList(), initializer: null);
    }
}
