using System.Collections.Immutable;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Keyway.Generator.Analyzers;

/// <summary>
/// Finds what is wrong with a call of a dispatcher's <c>SendAsync</c>: the key is missing, the key belongs to another
/// schema, or the content does not fit the key. It works on syntax, because such a call usually does not compile.
/// </summary>
internal static class SendCallCheck
{
    public const string MethodName = "SendAsync";

    /// <summary>The call's fault, or null if it has none that we can explain or is no call of a dispatcher.</summary>
    public static Diagnostic? FindFault(SemanticModel model, InvocationExpressionSyntax call)
    {
        SeparatedSyntaxList<ArgumentSyntax> arguments = call.ArgumentList.Arguments;
        if (arguments.Count == 0 || FindDispatcherSchema(model, call) is not { } schema)
        {
            return null;
        }

        // The subject is the argument that says which action to call. It should be a key or a whole message. It comes
        // first, unless the call passes it by name, as in SendAsync(content: 7, key: Shop.Orders.Get).
        ArgumentSyntax subject = arguments.FirstOrDefault(IsPassedByNameAsSubject) ?? arguments[0];
        ITypeSymbol? subjectType = model.GetTypeInfo(subject.Expression).Type;
        INamedTypeSymbol? key = subjectType.FindSelfOrBase(MetadataNames.TypedKey);
        INamedTypeSymbol? keyOrMessage = key ?? subjectType.FindSelfOrBase(MetadataNames.TypedMessage);
        List<ArgumentSyntax> contents = [.. arguments.Where(other => other != subject && !IsToken(model, other))];
        if (keyOrMessage is null)
        {
            return SuggestKeys(model, schema, subject, contents);
        }

        // A message already holds its content, so no other key can take its place.
        ImmutableDictionary<string, string?>? forFix = key is null
            ? null
            : FittingKeys.PropertiesForFix(model, schema, contents);

        string actionName = ActionNameOf(model, subject.Expression, subjectType);
        if (!SchemaTypeOf(keyOrMessage).IsSameAs(schema))
        {
            string actual = SchemaTypeOf(keyOrMessage).ShortName();
            string expected = schema.ShortName();
            return Diagnostic.Create(
                DiagnosticRules.OtherSchema,
                subject.GetLocation(),
                forFix,
                actionName,
                actual,
                expected
            );
        }

        if (key is null)
        {
            return null;
        }

        var check = new ContentArgumentCheck(model, actionName, ContentTypeOf(key), ContentReceiver.SendCall)
        {
            PropertiesForFix = forFix,
        };
        return check.FindFault(contents, reportMissingAt: subject);
    }

    private static ITypeSymbol? FindDispatcherSchema(SemanticModel model, InvocationExpressionSyntax call)
    {
        ISymbol? send = model
            .GetMemberGroup(call.Expression)
            .FirstOrDefault(method => method.Name == MethodName && method.ContainingType.IsDispatcher());
        return send is null ? null : SchemaTypeOf(send.ContainingType);
    }

    private static string ActionNameOf(SemanticModel model, ExpressionSyntax subject, ITypeSymbol? subjectType)
    {
        // The generator puts [ActionName] on the field or property of a key or link, and on the class of a message. A
        // key that is held in a variable has no such attribute, so the error quotes the expression instead.
        ISymbol? member = model.GetSymbolInfo(subject).Symbol;
        return member.ActionName() ?? subjectType.ActionName() ?? $"The action of '{subject}'";
    }

    /// <summary>
    /// Names the keys that take the passed type as their content. Other libraries find the handler from the content's
    /// type alone, so their users tend to leave the key out.
    /// </summary>
    private static Diagnostic? SuggestKeys(
        SemanticModel model,
        ITypeSymbol schema,
        ArgumentSyntax content,
        List<ArgumentSyntax> furtherContents
    )
    {
        FittingKeys keys = FittingKeys.For(model, schema, content);
        if (keys.IsEmpty)
        {
            return null;
        }

        return Diagnostic.Create(
            DiagnosticRules.KeyMissing,
            content.GetLocation(),
            FittingKeys.PropertiesForFix(model, schema, [content, .. furtherContents]),
            model.GetTypeInfo(content.Expression).Type!.ShortName(),
            keys.Suggestion
        );
    }

    private static bool IsToken(SemanticModel model, ArgumentSyntax argument)
    {
        if (NameOf(argument) == "cancellationToken")
        {
            return true;
        }

        if (model.GetTypeInfo(argument.Expression).Type.Is(MetadataNames.CancellationToken))
        {
            return true;
        }

        // A bare "default" has no type of its own. In the last place, it is taken for the token.
        var argumentList = (ArgumentListSyntax)argument.Parent!;
        bool isLast = argument == argumentList.Arguments.Last();
        return isLast && argument.Expression.IsKind(SyntaxKind.DefaultLiteralExpression);
    }

    private static bool IsPassedByNameAsSubject(ArgumentSyntax argument) => NameOf(argument) is "key" or "message";

    private static string? NameOf(ArgumentSyntax argument) => argument.NameColon?.Name.Identifier.ValueText;

    // A dispatcher, a key and a message all have the schema as their first type argument.
    private static ITypeSymbol SchemaTypeOf(INamedTypeSymbol type) => type.TypeArguments[0];

    // The type is Key<TSchema, TContent, TResult>.
    private static ITypeSymbol ContentTypeOf(INamedTypeSymbol key) => key.TypeArguments[1];
}
