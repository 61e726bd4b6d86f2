using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>
/// Finds the guards inside an action's content, result and failures' details: on their members, and on the types that
/// they hold at any depth. The runtime's <c>MisplacedGuards</c> searches the same, and refuses the action for them.
/// </summary>
internal sealed class GuardsInValues
{
    // A type such as Node<T>, with a member of type Node<List<T>>, holds ever longer types without end.
    private const int MaxGenericDepth = 6;

    private static readonly ConditionalWeakTable<Compilation, GuardsInValues> OfCompilation = new();

    // Actions share their types. So a type that has no guard at any depth is walked only once.
    private readonly ConcurrentDictionary<ISymbol, bool> _withoutGuards = new(SymbolEqualityComparer.Default);

    public static GuardsInValues Of(Compilation compilation) => OfCompilation.GetOrCreateValue(compilation);

    /// <summary>The types within the action's values that have a guard, on themselves or on a member.</summary>
    public List<INamedTypeSymbol> FindGuardedTypes(IMethodSymbol method, INamedTypeSymbol pathType)
    {
        IEnumerable<ITypeSymbol> detailTypes = ActionMethods
            .AttributeSources(method, pathType)
            .SelectMany(source => source.FindAttributes(MetadataNames.FailureAttribute))
            .Select(failure => failure.AttributeClass!.TypeArguments[0]);
        List<INamedTypeSymbol> types = TypesWithin(new ActionSignature(method).ContentAndResult.Concat(detailTypes));

        List<INamedTypeSymbol> guarded = types.FindAll(type => GuardsOf(type).Any());
        if (guarded.Count == 0)
        {
            types.ForEach(type => _withoutGuards.TryAdd(type, value: true));
        }

        return guarded;
    }

    /// <summary>The guards on a type, on its supertypes and on its members.</summary>
    public static IEnumerable<WrittenGuard> GuardsOf(INamedTypeSymbol type)
    {
        ISymbol[] members = [.. SerializedParts.MembersOf(type)];
        return GuardPlaces
            .WithSupertypes(type)
            .Concat(members)
            .Concat(members.OfType<IPropertySymbol>().SelectMany(AccessorsOf))
            .Concat(members.SelectMany(SerializedParts.ConstructorParametersFor))
            .SelectMany(GuardAttributes.Guards);
    }

    private static IEnumerable<ISymbol> AccessorsOf(IPropertySymbol property) =>
        new[] { property.GetMethod, property.SetMethod }.OfType<ISymbol>();

    private List<INamedTypeSymbol> TypesWithin(IEnumerable<ITypeSymbol> roots)
    {
        List<INamedTypeSymbol> found = [];
        HashSet<ISymbol> seen = new(SymbolEqualityComparer.Default);
        Queue<ITypeSymbol> pending = new(roots);
        while (pending.Count > 0)
        {
            if (WithoutArray(pending.Dequeue()) is not INamedTypeSymbol type || !NeedsWalk(type) || seen.Contains(type))
            {
                continue;
            }

            seen.Add(type);
            found.Add(type);
            foreach (ITypeSymbol part in SerializedParts.TypesIn(type))
            {
                pending.Enqueue(part);
            }
        }

        return found;
    }

    // A message is judged by its own action.
    private bool NeedsWalk(INamedTypeSymbol type) =>
        !_withoutGuards.ContainsKey(type) && !type.IsMessage() && GenericDepth(type) <= MaxGenericDepth;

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
