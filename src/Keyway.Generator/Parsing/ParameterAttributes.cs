using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>
/// Picks the attributes of one of an action's several parameters that the generated content repeats. They stand on its
/// constructor, as in a positional record, so validation, the HTTP binding and the exports find them there.
/// </summary>
internal static class ParameterAttributes
{
    /// <summary>The attributes of the parameter, and those that it inherits from overridden methods.</summary>
    public static IEnumerable<AttributeData> ToRepeat(IParameterSymbol parameter)
    {
        List<AttributeData> attributes = [];
        foreach (IMethodSymbol declaration in ((IMethodSymbol)parameter.ContainingSymbol).SelfAndOverridden())
        {
            // An attribute of the same class on a nearer declaration takes the place of the inherited one.
            List<AttributeData> inherited = declaration
                .Parameters[parameter.Ordinal]
                .GetAttributes()
                .Where(IsRepeated)
                .Where(farther => !attributes.Exists(nearer => nearer.AttributeClass.IsSameAs(farther.AttributeClass)))
                .ToList();
            attributes.AddRange(inherited);
        }

        return attributes;
    }

    /// <summary>The types that the attribute's source names: its class, and the types in its arguments.</summary>
    public static IEnumerable<ITypeSymbol> TypesNamedBy(AttributeData attribute)
    {
        IEnumerable<TypedConstant> named = attribute.NamedArguments.Select(pair => pair.Value);
        return attribute.ConstructorArguments.Concat(named).SelectMany(TypesIn).Prepend(attribute.AttributeClass!);
    }

    private static IEnumerable<ITypeSymbol> TypesIn(TypedConstant argument)
    {
        if (argument.IsNull)
        {
            return [];
        }

        return argument.Kind switch
        {
            TypedConstantKind.Array => argument.Values.SelectMany(TypesIn),
            TypedConstantKind.Type => [(ITypeSymbol)argument.Value!],
            _ => [argument.Type!],
        };
    }

    private static bool IsRepeated(AttributeData attribute)
    {
        // The compiler itself reports an attribute that does not compile. A guard counts on the method's own parameter.
        if (attribute.AttributeConstructor is null || attribute.IsGuard())
        {
            return false;
        }

        // Attributes such as [Optional] and [EnumeratorCancellation] instruct the compiler about this very method.
        string space = attribute.AttributeClass!.ContainingNamespace.ToDisplayString();
        return space is not ("System.Runtime.CompilerServices" or "System.Runtime.InteropServices");
    }
}
