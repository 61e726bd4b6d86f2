using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace Keyway.CodeFixes;

/// <summary>Fixes a call that passes a content and no key (KW0105), if exactly one key fits the content.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
public sealed class AddKeyFix : CodeFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["KW0105"];

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    /// <inheritdoc/>
    public override Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        WrongCall.OfferFixes(context, "Pass", InsertKey);
        return Task.CompletedTask;
    }

    private static ArgumentListSyntax InsertKey(ArgumentListSyntax call, ExpressionSyntax key)
    {
        // If the arguments start on a new line, the key gets a line of its own, with their indentation.
        SyntaxTrivia gap = call.OpenParenToken.TrailingTrivia.Where(IsLineEnd).DefaultIfEmpty(Space).First();
        IEnumerable<SyntaxTrivia> indentation = call.Arguments[0]
            .GetLeadingTrivia()
            .Reverse()
            .TakeWhile(trivia => trivia.IsKind(SyntaxKind.WhitespaceTrivia));

        ArgumentSyntax first = Argument(key).WithLeadingTrivia(indentation);
        SyntaxToken comma = Token(leading: default, SyntaxKind.CommaToken, [gap]);
        SyntaxNodeOrTokenList others = WithContentNamedRight(call).Arguments.GetWithSeparators();
        return call.WithArguments(SeparatedList<ArgumentSyntax>(others.InsertRange(0, [first, comma])));
    }

    /// <summary>Renames the argument of a call such as <c>SendAsync(message: order)</c>.</summary>
    private static ArgumentListSyntax WithContentNamedRight(ArgumentListSyntax call)
    {
        IEnumerable<IdentifierNameSyntax> wrongNames = call
            .Arguments.Select(argument => argument.NameColon?.Name)
            .OfType<IdentifierNameSyntax>()
            .Where(name => name.Identifier.ValueText != "cancellationToken");
        return call.ReplaceNodes(wrongNames, (name, _) => IdentifierName("content").WithTriviaFrom(name));
    }

    private static bool IsLineEnd(SyntaxTrivia trivia) => trivia.IsKind(SyntaxKind.EndOfLineTrivia);
}
