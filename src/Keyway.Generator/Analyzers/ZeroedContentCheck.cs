using Keyway.Generator.Subscribers;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Keyway.Generator.Analyzers;

/// <summary>
/// Finds <c>default</c> passed as the content of an action with several parameters. It compiles, because that content
/// is a struct. But it runs no constructor, so each argument is zero or null, whatever the parameter's default.
/// </summary>
internal static class ZeroedContentCheck
{
    /// <summary>The fault of an argument of a call or of a new message, or null if it has none.</summary>
    public static Diagnostic? FindFault(IArgumentOperation argument)
    {
        IOperation value = argument.Value is IConversionOperation conversion ? conversion.Operand : argument.Value;
        if (value is not IDefaultValueOperation || argument.ArgumentKind != ArgumentKind.Explicit)
        {
            return null;
        }

        ITypeSymbol content = argument.Parameter!.Type;
        if (!content.HasAttribute(MetadataNames.GeneratedContentAttribute))
        {
            return null;
        }

        SemanticModel model = argument.SemanticModel!;
        ContentArgumentCheck? check = argument.Parent switch
        {
            IInvocationOperation call when IsRealSend(call) => new(
                model,
                ActionNameOf(call),
                content,
                ContentReceiver.SendCall
            ),
            IObjectCreationOperation creation when creation.Type.ActionName() is { } name => new(
                model,
                name,
                content,
                ContentReceiver.NewMessage
            ),
            _ => null,
        };
        return check?.Zeroed(value.Syntax);
    }

    // A test passes "default" to a mock to mean any content, as with NSubstitute's ReturnsForAnyArgs.
    private static bool IsRealSend(IInvocationOperation call)
    {
        INamedTypeSymbol owner = call.TargetMethod.ContainingType;
        if (call.TargetMethod.Name != SendCallCheck.MethodName || !owner.IsDispatcher())
        {
            return false;
        }

        return owner.TypeKind != TypeKind.Interface || call.SemanticModel!.Compilation.Kind() != ProjectKind.Tests;
    }

    private static string ActionNameOf(IInvocationOperation call)
    {
        SyntaxNode key = call.Arguments.First(argument => argument.Parameter!.Ordinal == 0).Value.Syntax;
        return call.SemanticModel!.GetSymbolInfo(key).Symbol.ActionName() ?? $"The action of '{key}'";
    }
}
