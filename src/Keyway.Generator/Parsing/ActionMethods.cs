using System.Collections.Immutable;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>Decides which methods of a path type are meant as actions. It does not check their signatures.</summary>
internal static class ActionMethods
{
    /// <summary>
    /// The type's public methods, own and inherited. Methods marked [NotAnAction] are left out, and so are methods
    /// that serve the framework, such as <c>ToString</c> and <c>Dispose</c>.
    /// </summary>
    public static IEnumerable<IMethodSymbol> Of(INamedTypeSymbol pathType) =>
        ActionsAmong(pathType, owner => owner.GetMembers());

    /// <summary>The first of the type's action methods that has the name, or null.</summary>
    public static IMethodSymbol? Find(INamedTypeSymbol pathType, string methodName) =>
        ActionsAmong(pathType, owner => owner.GetMembers(methodName)).FirstOrDefault();

    /// <summary>The methods that have [Method] or [Next] but cannot be actions, such as private ones.</summary>
    public static IEnumerable<IMethodSymbol> MarkedButIneligible(INamedTypeSymbol pathType) =>
        pathType.GetMembers().OfType<IMethodSymbol>().Where(method => !IsEligible(method) && IsMarkedAsAction(method));

    /// <summary>Whether the method, or a method that it overrides, has [Method] or [Next].</summary>
    public static bool IsMarkedAsAction(IMethodSymbol method) =>
        method.OwnAndInheritedAttributes(MetadataNames.MethodAttribute).Any()
        || method.OwnAndInheritedAttributes(MetadataNames.NextAttribute).Any();

    /// <summary>
    /// The symbols whose attributes apply to an action: its method and the methods that it overrides, its path type and
    /// that type's bases, and its schema. The runtime's <c>ActionInfo.Attributes</c> reads the same symbols.
    /// </summary>
    public static IEnumerable<ISymbol> AttributeSources(IMethodSymbol method, INamedTypeSymbol pathType)
    {
        List<ISymbol> sources = [.. method.SelfAndOverridden(), .. pathType.SelfAndBases()];
        if (pathType.SchemaOfPath() is { } schema)
        {
            sources.Add(schema);
        }

        if (pathType.TypeKind == TypeKind.Interface)
        {
            // The attributes of a base interface apply only to the methods that it declares or inherits.
            sources.AddRange(pathType.AllInterfaces.Where(contract => contract.Implements(method.ContainingType)));
        }

        return sources;
    }

    private static IEnumerable<IMethodSymbol> ActionsAmong(
        INamedTypeSymbol pathType,
        Func<INamedTypeSymbol, ImmutableArray<ISymbol>> membersOf
    )
    {
        HashSet<ISymbol?> frameworkImplementations = ImplementationsOfFrameworkInterfaces(pathType);

        // The path type comes first and its bases follow. So a method can be hidden only by one already seen.
        List<IMethodSymbol> seen = [];
        foreach (INamedTypeSymbol owner in pathType.SelfAndInherited().Where(owner => !owner.IsFramework()))
        {
            List<IMethodSymbol> visible = membersOf(owner)
                .OfType<IMethodSymbol>()
                .Where(method => IsEligible(method) && !IsHiddenByAny(method, seen))
                .ToList();
            seen.AddRange(visible);

            foreach (IMethodSymbol method in visible)
            {
                if (IsMeantAsAction(method, frameworkImplementations))
                {
                    yield return method;
                }
            }
        }
    }

    private static bool IsEligible(IMethodSymbol method)
    {
        bool isOrdinary = method is { MethodKind: MethodKind.Ordinary, IsImplicitlyDeclared: false };
        bool isCallable = method is { DeclaredAccessibility: Accessibility.Public, CanBeReferencedByName: true };
        bool isStaticInInterface = method.IsStatic && method.ContainingType.TypeKind == TypeKind.Interface;
        return isOrdinary && isCallable && !isStaticInInterface;
    }

    private static bool IsMeantAsAction(IMethodSymbol method, HashSet<ISymbol?> frameworkImplementations)
    {
        if (method.OwnAndInheritedAttributes(MetadataNames.NotAnActionAttribute).Any())
        {
            return false;
        }

        // The compiler reports this method. It can never be called, because its class has no instances.
        if (method.ContainingType.IsStatic && !method.IsStatic)
        {
            return false;
        }

        // [Method] or [Next] makes an action even of a method that serves the framework.
        return !ServesFramework(method, frameworkImplementations) || IsMarkedAsAction(method);
    }

    /// <summary>
    /// Whether the method is there for .NET itself: it is a <c>Dispose</c>, or it overrides or implements a method of a
    /// System or Microsoft type, as <c>ToString</c> and <c>CompareTo</c> do.
    /// </summary>
    private static bool ServesFramework(IMethodSymbol method, HashSet<ISymbol?> frameworkImplementations)
    {
        if (method is { Name: "Dispose" or "DisposeAsync", Parameters.IsEmpty: true })
        {
            return true;
        }

        return method
            .SelfAndOverridden()
            .Any(declared => frameworkImplementations.Contains(declared) || declared.ContainingType.IsFramework());
    }

    private static HashSet<ISymbol?> ImplementationsOfFrameworkInterfaces(INamedTypeSymbol type)
    {
        IEnumerable<ISymbol?> implementations = type
            .AllInterfaces.Where(contract => contract.IsFramework())
            .SelectMany(contract => contract.GetMembers())
            .Select(type.FindImplementationForInterfaceMember);
        return new HashSet<ISymbol?>(implementations, SymbolEqualityComparer.Default);
    }

    private static bool IsHiddenByAny(IMethodSymbol method, List<IMethodSymbol> nearerMethods) =>
        nearerMethods.Exists(nearer => Hides(nearer, method));

    private static bool Hides(IMethodSymbol nearer, IMethodSymbol farther)
    {
        if (nearer.Name != farther.Name)
        {
            return false;
        }

        // In "interface IOrders : IReads, IWrites", the methods of IReads do not hide those of IWrites.
        INamedTypeSymbol owner = nearer.ContainingType;
        if (owner.TypeKind == TypeKind.Interface && !owner.AllInterfaces.Any(farther.ContainingType.IsSameAs))
        {
            return false;
        }

        return ParameterTypes(nearer).SequenceEqual(ParameterTypes(farther), SymbolEqualityComparer.Default);
    }

    private static IEnumerable<ISymbol> ParameterTypes(IMethodSymbol method) =>
        method.Parameters.Select(parameter => parameter.Type);
}
