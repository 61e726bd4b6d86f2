using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Keyway.CodeFixes;

/// <summary>
/// Fixes a call whose key does not go with its content (KW0102, KW0103) or with its dispatcher (KW0104), if exactly one
/// other key fits the content.
/// </summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[Shared]
public sealed class ReplaceKeyFix : CodeFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["KW0102", "KW0103", "KW0104"];

    /// <summary>
    /// There is none. The mistake may be the content and not the key, so a person must decide for each call. Otherwise
    /// <c>dotnet format</c> would make calls run other actions unasked.
    /// </summary>
    public override FixAllProvider? GetFixAllProvider() => null;

    /// <inheritdoc/>
    public override Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        WrongCall.OfferFixes(context, "Call", ReplaceKey);
        return Task.CompletedTask;
    }

    private static ArgumentListSyntax ReplaceKey(ArgumentListSyntax call, ExpressionSyntax key)
    {
        ArgumentSyntax? named = call.Arguments.FirstOrDefault(argument =>
            argument.NameColon?.Name.Identifier.ValueText == "key"
        );
        ExpressionSyntax wrong = (named ?? call.Arguments[0]).Expression;
        return call.ReplaceNode(wrong, key.WithTriviaFrom(wrong));
    }
}
