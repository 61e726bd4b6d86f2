using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Keyway.Generator.Analyzers;

/// <summary>
/// Checks a call of a generated <c>SendAsync</c> that takes no content. Such an overload is meant for an action such as
/// <c>List(int limit = 20)</c>, but the compiler also accepts it for <c>Get(int id)</c>, whose key has the same type.
/// </summary>
internal static class DefaultCallCheck
{
    /// <summary>Whether the call goes to such an overload. Its arguments are a dispatcher, a key and a token.</summary>
    public static bool AppliesTo(IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod;
        return method is { Name: SendCallCheck.MethodName, IsExtensionMethod: true, Parameters.Length: 3 }
            && method.Parameters[1].Type.Is(MetadataNames.TypedKey)
            && method.ContainingType.FindAttribute(MetadataNames.GeneratedCodeAttribute)?.Argument(0) is "Keyway";
    }

    /// <summary>The call's fault, or null if its action is known to have a default content.</summary>
    public static Diagnostic? FindFault(IInvocationOperation call)
    {
        IArgumentOperation key = call.Arguments.First(argument => argument.Parameter!.Ordinal == 1);
        ITypeSymbol content = ((INamedTypeSymbol)key.Parameter!.Type).TypeArguments[1];

        // A generated content belongs to one action alone.
        if (content.HasAttribute(MetadataNames.GeneratedContentAttribute))
        {
            return null;
        }

        SyntaxNode expression = key.Value.Syntax;
        ISymbol? member = call.SemanticModel!.GetSymbolInfo(expression).Symbol;
        if (member?.FindAttribute(MetadataNames.ActionNameAttribute)?.Argument("HasDefaultContent") is true)
        {
            return null;
        }

        string actionName = member.ActionName() ?? $"The action of '{expression}'";
        Location location = expression.GetLocation();
        return Diagnostic.Create(DiagnosticRules.ContentMissing, location, actionName, content.ShortName(), "call");
    }
}
