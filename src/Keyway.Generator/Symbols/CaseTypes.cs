using System.Reflection;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Symbols;

/// <summary>
/// Finds the cases of a C# 15 union or closed class. The generator is built against an older compiler, so it reaches
/// the newer compiler's answers by reflection. The older compiler knows only a union that is marked [Union].
/// </summary>
internal static class CaseTypes
{
    // A union such as Deep<T>(T, Deep<T[]>) has cases without end.
    private const int MostTypesFollowed = 200;

    private static readonly PropertyInfo? IsUnionProperty = typeof(ITypeSymbol).GetProperty("IsUnion");
    private static readonly PropertyInfo? IsClosedProperty = typeof(ITypeSymbol).GetProperty("IsClosed");
    private static readonly MethodInfo? GetDerivedInfo = typeof(ITypeSymbol).GetMethod("GetClosedDerivedTypeInfo");
    private static readonly PropertyInfo? DerivedTypes = GetDerivedInfo?.ReturnType.GetProperty("ClosedDerivedTypes");

    public static bool IsCSharpUnion(this ITypeSymbol type) =>
        IsUnionProperty?.GetValue(type) is true || type.HasAttribute(MetadataNames.UnionAttribute);

    public static bool IsClosedClass(this ITypeSymbol type) => IsClosedProperty?.GetValue(type) is true;

    /// <summary>The direct cases. There are none for another type, or for one that has a converter of its own.</summary>
    public static IEnumerable<ITypeSymbol> Of(INamedTypeSymbol type)
    {
        if (type.HasAttribute(MetadataNames.JsonConverterAttribute))
        {
            return [];
        }

        if (type.IsCSharpUnion())
        {
            return CreationMembers(type)
                .Where(member => member is { DeclaredAccessibility: Accessibility.Public, Parameters.Length: 1 })
                .Select(member => member.Parameters[0].Type.WithoutNull());
        }

        // If [JsonDerivedType] lists the derived types, no others travel.
        if (!type.IsClosedClass() || type.HasAttribute(MetadataNames.JsonDerivedTypeAttribute))
        {
            return [];
        }

        object? info = GetDerivedInfo?.Invoke(type, [CancellationToken.None]);
        return DerivedTypes?.GetValue(info) as IEnumerable<ITypeSymbol> ?? [];
    }

    /// <summary>The types that a value can have: the cases of a union and of the unions in it, or else the type.</summary>
    public static IEnumerable<ITypeSymbol> ThroughUnions(ITypeSymbol type)
    {
        // The list grows while it is read. A union may be among its own cases, so each type is added only once.
        List<ITypeSymbol> found = [type];
        for (int i = 0; i < found.Count && found.Count <= MostTypesFollowed; i++)
        {
            if (found[i] is INamedTypeSymbol named && named.IsCSharpUnion())
            {
                found.AddRange(Of(named).Where(held => !found.Exists(held.IsSameAs)).ToList());
            }
        }

        return found.Where(held => !held.IsCSharpUnion() || held.HasAttribute(MetadataNames.JsonConverterAttribute));
    }

    /// <summary>The nested interface whose Create methods take the place of the union's constructors, if any.</summary>
    public static INamedTypeSymbol? MemberProviderOf(INamedTypeSymbol union) =>
        union.GetTypeMembers("IUnionMembers").FirstOrDefault();

    private static IEnumerable<IMethodSymbol> CreationMembers(INamedTypeSymbol union)
    {
        if (MemberProviderOf(union) is not { } provider)
        {
            return union.InstanceConstructors;
        }

        return provider.GetMembers("Create").OfType<IMethodSymbol>().Where(method => method.IsStatic);
    }
}
