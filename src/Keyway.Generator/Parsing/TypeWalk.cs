using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>Walks from an action's values to the types that they hold, at any depth.</summary>
internal static class TypeWalk
{
    // A type such as Node<T>, with a member of type Node<List<T>>, holds ever longer types without end.
    private const int MaxGenericDepth = 6;

    /// <summary>Gives each type once.</summary>
    /// <param name="roots">The types to start from.</param>
    /// <param name="partsOf">Gives the types one step inside a type.</param>
    /// <param name="isSkipped">Whether to leave out a type, and all that only it leads to.</param>
    public static List<INamedTypeSymbol> From(
        IEnumerable<ITypeSymbol> roots,
        Func<INamedTypeSymbol, IEnumerable<ITypeSymbol>> partsOf,
        Func<INamedTypeSymbol, bool> isSkipped
    )
    {
        List<INamedTypeSymbol> found = [];
        HashSet<ISymbol> seen = new(SymbolEqualityComparer.Default);
        Queue<ITypeSymbol> pending = new(roots);
        while (pending.Count > 0)
        {
            if (WithoutArray(pending.Dequeue()) is not INamedTypeSymbol type || isSkipped(type) || !NeedsWalk(type))
            {
                continue;
            }

            if (!seen.Add(type))
            {
                continue;
            }

            found.Add(type);
            foreach (ITypeSymbol part in partsOf(type))
            {
                pending.Enqueue(part);
            }
        }

        return found;
    }

    // A message is judged by its own action.
    private static bool NeedsWalk(INamedTypeSymbol type) => !type.IsMessage() && GenericDepth(type) <= MaxGenericDepth;

    private static ITypeSymbol WithoutArray(ITypeSymbol type) =>
        type is IArrayTypeSymbol array ? WithoutArray(array.ElementType) : type;

    private static int GenericDepth(ITypeSymbol type)
    {
        if (type is IArrayTypeSymbol array)
        {
            return 1 + GenericDepth(array.ElementType);
        }

        if (type is not INamedTypeSymbol { IsGenericType: true } generic)
        {
            return 0;
        }

        IEnumerable<ITypeSymbol> arguments = generic.SelfAndContainers().SelectMany(part => part.TypeArguments);
        return 1 + arguments.Select(GenericDepth).DefaultIfEmpty().Max();
    }
}
