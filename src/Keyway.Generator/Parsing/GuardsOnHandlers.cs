using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>
/// Finds the guards for which the gate will refuse an action, on a type that implements a path type. That type is a
/// class, a struct, or an interface that derives from the path type.
/// </summary>
internal static class GuardsOnHandlers
{
    /// <summary>Gives each such guard once for each path type that it concerns.</summary>
    public static IEnumerable<RefusedHandlerGuard> Of(INamedTypeSymbol handler)
    {
        foreach (INamedTypeSymbol pathType in PathTypesOf(handler))
        {
            foreach (WrittenGuard guard in handler.SelfAndBasesWithout(pathType).SelectMany(GuardsIn))
            {
                if (FindRefusedAction(guard, pathType) is { } action)
                {
                    yield return new RefusedHandlerGuard(guard, action);
                }
            }
        }
    }

    // A path interface can give a body to an action that it inherits, and so be its own implementation.
    private static IEnumerable<INamedTypeSymbol> PathTypesOf(INamedTypeSymbol handler)
    {
        IEnumerable<INamedTypeSymbol> implemented = handler.ImplementedPathTypes();
        return IsPathInterface(handler) ? implemented.Prepend(handler) : implemented;
    }

    private static IEnumerable<WrittenGuard> GuardsIn(INamedTypeSymbol type)
    {
        if (type.IsOfBaseLibrary())
        {
            return [];
        }

        IEnumerable<IMethodSymbol> methods = type.GetMembers().OfType<IMethodSymbol>();

        // The other guards of a path interface are there for its own actions.
        if (IsPathInterface(type))
        {
            return methods
                .Where(method => method.MethodKind == MethodKind.ExplicitInterfaceImplementation)
                .SelectMany(GuardAttributes.GuardsWithParameters);
        }

        return type.Guards().Concat(methods.SelectMany(GuardAttributes.GuardsWithParameters));
    }

    private static ActionGuards? FindRefusedAction(WrittenGuard guard, INamedTypeSymbol pathType)
    {
        // A guard on a type concerns every action, and a guard on a method only the action that it implements.
        IEnumerable<IMethodSymbol> actions = ActionMethods.Of(pathType).Where(action => !action.IsStatic);
        if (guard.Declaration is IMethodSymbol method)
        {
            actions = actions.Where(action => GuardPlaces.IsLike(method, action));
        }

        return actions
            .Select(action => new ActionGuards(action, pathType))
            .FirstOrDefault(action => action.IsRefusedForHandlerWith(guard.Attribute));
    }

    private static bool IsPathInterface(INamedTypeSymbol type) =>
        type.TypeKind == TypeKind.Interface && type.IsPathType();
}
