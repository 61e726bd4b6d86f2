using Keyway.Generator.Parsing;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Analyzers;

/// <summary>
/// Finds the guards for which the gate will refuse an action, on a type that implements a path type. That type is a
/// class, a struct, or an interface that derives from the path type.
/// </summary>
internal static class HandlerGuardCheck
{
    /// <summary>Gives one warning (KW0404) for each such guard.</summary>
    /// <param name="handler">The type to check.</param>
    /// <param name="reported">
    /// The attributes that have a diagnostic already. Those that get a warning are added.
    /// </param>
    public static IEnumerable<Diagnostic> FindFaults(INamedTypeSymbol handler, HashSet<AttributeData> reported)
    {
        foreach (INamedTypeSymbol pathType in PathTypesOf(handler))
        {
            foreach (WrittenGuard guard in handler.SelfAndBasesWithout(pathType).SelectMany(GuardsIn))
            {
                if (reported.Contains(guard.Attribute) || FindRefusedAction(guard, pathType) is not { } action)
                {
                    continue;
                }

                // A base class may be in another assembly, so its guards are reported on the handler.
                INamedTypeSymbol owner = guard.Owner as INamedTypeSymbol ?? guard.Owner.ContainingType;
                Location? ownLocation = owner.IsSameAs(handler) ? guard.Attribute.SourceLocation() : null;
                reported.Add(guard.Attribute);
                yield return MisplacedGuardWarnings.OnHandler(guard, action, ownLocation ?? handler.Locations[0]);
            }
        }
    }

    // A path interface can give a body to an action that it inherits, and so be its own implementation.
    private static IEnumerable<INamedTypeSymbol> PathTypesOf(INamedTypeSymbol handler)
    {
        IEnumerable<INamedTypeSymbol> implemented = ImplementingSymbol.ImplementedPathTypes(handler);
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
