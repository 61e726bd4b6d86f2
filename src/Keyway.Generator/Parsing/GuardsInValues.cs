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
    private static readonly ConditionalWeakTable<Compilation, GuardsInValues> OfCompilation = new();

    // Actions share their types. So a type that has no guard at any depth is walked only once.
    private readonly ConcurrentDictionary<ISymbol, bool> _withoutGuards = new(SymbolEqualityComparer.Default);

    public static GuardsInValues Of(Compilation compilation) => OfCompilation.GetOrCreateValue(compilation);

    /// <summary>The types within the action's values that have a guard, on themselves or on a member.</summary>
    public List<INamedTypeSymbol> FindGuardedTypes(IMethodSymbol method, INamedTypeSymbol pathType)
    {
        IEnumerable<ITypeSymbol> values = ValuesOf(method, pathType);
        List<INamedTypeSymbol> types = TypeWalk.From(values, SerializedParts.TypesIn, _withoutGuards.ContainsKey);

        List<INamedTypeSymbol> guarded = types.FindAll(type => GuardsOf(type).Any());
        if (guarded.Count == 0)
        {
            types.ForEach(type => _withoutGuards.TryAdd(type, value: true));
        }

        return guarded;
    }

    /// <summary>The types of the action's content, result and failures' details.</summary>
    public static IEnumerable<ITypeSymbol> ValuesOf(IMethodSymbol method, INamedTypeSymbol pathType)
    {
        IEnumerable<ITypeSymbol> detailTypes = ActionMethods
            .AttributeSources(method, pathType)
            .SelectMany(source => source.FindAttributes(MetadataNames.FailureAttribute))
            .Select(failure => failure.AttributeClass!.TypeArguments[0]);
        return new ActionSignature(method).ContentAndResult.Concat(detailTypes);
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
}
