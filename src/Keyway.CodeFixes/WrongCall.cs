using System.Collections.Immutable;
using Keyway.Generator;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Simplification;

namespace Keyway.CodeFixes;

/// <summary>What the fixes share that give a call of <c>SendAsync</c> the one key that fits its content.</summary>
internal static class WrongCall
{
    /// <summary>Offers a fix for each diagnostic that names such a key.</summary>
    /// <param name="context">The editor's request.</param>
    /// <param name="verb">The first word of the fix's title. The key follows it.</param>
    /// <param name="edit">Makes the new arguments of the call from its old arguments and the key.</param>
    public static void OfferFixes(
        CodeFixContext context,
        string verb,
        Func<ArgumentListSyntax, ExpressionSyntax, ArgumentListSyntax> edit
    )
    {
        foreach (Diagnostic diagnostic in context.Diagnostics)
        {
            if (diagnostic.Properties.GetValueOrDefault(DiagnosticProperties.FittingKey) is not { } fullName)
            {
                continue;
            }

            ExpressionSyntax key = SyntaxFactory
                .ParseExpression(fullName)
                .WithAdditionalAnnotations(Simplifier.Annotation);
            var fix = CodeAction.Create(
                $"{verb} {fullName.Replace("global::", "")}",
                token => EditAsync(context.Document, diagnostic.Location, arguments => edit(arguments, key), token),
                equivalenceKey: verb
            );
            context.RegisterCodeFix(fix, diagnostic);
        }
    }

    private static async Task<Document> EditAsync(
        Document document,
        Location argument,
        Func<ArgumentListSyntax, ArgumentListSyntax> edit,
        CancellationToken cancellationToken
    )
    {
        SyntaxNode root = (await document.GetSyntaxRootAsync(cancellationToken).ConfigureAwait(false))!;
        ArgumentListSyntax arguments = root.FindNode(argument.SourceSpan).FirstAncestorOrSelf<ArgumentListSyntax>()!;
        return document.WithSyntaxRoot(root.ReplaceNode(arguments, edit(arguments)));
    }
}
