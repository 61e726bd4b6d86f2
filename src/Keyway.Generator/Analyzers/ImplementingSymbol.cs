using Keyway.Generator.Parsing;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Analyzers;

/// <summary>
/// A handler class, or a method or parameter in it, paired with the part of a path type that it implements. For
/// <c>class Orders : IOrders</c>, the pairs include <c>Orders</c> with <c>IOrders</c>, and <c>Orders.Get</c> with
/// <c>IOrders.Get</c>.
/// </summary>
/// <param name="Implementation">The class, method or parameter that implements.</param>
/// <param name="Declaration">The path type, action or parameter that is implemented.</param>
/// <param name="PathType">The path type that the declaration belongs to.</param>
internal sealed record ImplementingSymbol(ISymbol Implementation, ISymbol Declaration, INamedTypeSymbol PathType)
{
    /// <summary>The pairs for every path type that the class implements or derives from.</summary>
    public static IEnumerable<ImplementingSymbol> AllOf(INamedTypeSymbol handlerClass) =>
        handlerClass.ImplementedPathTypes().SelectMany(pathType => PairsWith(pathType, handlerClass));

    private static IEnumerable<ImplementingSymbol> PairsWith(INamedTypeSymbol pathType, INamedTypeSymbol handlerClass)
    {
        // In "class Orders : Base, IOrders", Base may supply methods of IOrders without implementing IOrders itself.
        // So the attributes of such base classes are checked too.
        INamedTypeSymbol[] classes = [.. handlerClass.SelfAndBasesWithout(pathType)];
        INamedTypeSymbol[] classesToPair = pathType.TypeKind == TypeKind.Interface ? classes : [handlerClass];
        foreach (INamedTypeSymbol implementingClass in classesToPair)
        {
            yield return new ImplementingSymbol(implementingClass, pathType, pathType);
        }

        foreach (IMethodSymbol action in ActionMethods.Of(pathType))
        {
            // The action of a path class implements no interface, and is itself the method that gets overridden.
            ISymbol original = handlerClass.FindImplementationForInterfaceMember(action) ?? action;
            foreach (IMethodSymbol method in OriginalAndOverrides(original, classes))
            {
                yield return new ImplementingSymbol(method, action, pathType);
                foreach (IParameterSymbol parameter in method.Parameters)
                {
                    yield return new ImplementingSymbol(parameter, action.Parameters[parameter.Ordinal], pathType);
                }
            }
        }
    }

    /// <summary>Those methods of the classes that are the original method or override it.</summary>
    private static IEnumerable<IMethodSymbol> OriginalAndOverrides(ISymbol original, INamedTypeSymbol[] classes)
    {
        return classes
            .SelectMany(type => type.GetMembers(original.Name))
            .OfType<IMethodSymbol>()
            .Where(method => method.SelfAndOverridden().Any(original.IsSameAs));
    }
}
