using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>Decides which methods of a path type are meant as actions.</summary>
internal static class ActionMethods
{
    /// <summary>The public methods, own and inherited, less those that serve the framework and those opted out.</summary>
    public static IEnumerable<IMethodSymbol> Of(INamedTypeSymbol type, string? named = null)
    {
        var nearer = new List<IMethodSymbol>();
        HashSet<ISymbol?> plumbing = FrameworkImplementations(type);
        foreach (INamedTypeSymbol source in type.SelfAndInherited().Where(source => !source.IsFramework()))
        {
            List<IMethodSymbol> own =
            [
                .. (named is null ? source.GetMembers() : source.GetMembers(named))
                    .OfType<IMethodSymbol>()
                    .Where(method => IsCandidate(method) && !nearer.Any(other => Hides(other, method))),
            ];
            nearer.AddRange(own);
            foreach (IMethodSymbol method in own)
            {
                bool servesFramework =
                    Overridden(method).Any(part => plumbing.Contains(part) || part.ContainingType.IsFramework())
                    || method is { Name: "Dispose" or "DisposeAsync", Parameters.IsEmpty: true };
                if (
                    !Attributes(method, KeywaySymbols.NotAnActionAttribute).Any()
                    && (!servesFramework || IsMarked(method))
                )
                {
                    yield return method;
                }
            }
        }
    }

    /// <summary>Methods whose attributes say that they are actions, but that cannot be seen as such.</summary>
    public static IEnumerable<IMethodSymbol> MarkedButHidden(INamedTypeSymbol type) =>
        type.GetMembers().OfType<IMethodSymbol>().Where(method => !IsCandidate(method) && IsMarked(method));

    /// <summary>The method's attributes of one type, with those of the methods that it overrides.</summary>
    public static IEnumerable<AttributeData> Attributes(IMethodSymbol method, string metadataName) =>
        Overridden(method)
            .SelectMany(part => part.GetAttributes())
            .Where(attribute => attribute.AttributeClass.Is(metadataName));

    /// <summary>The places from which ActionInfo.Attributes takes an action's attributes.</summary>
    public static IEnumerable<ISymbol> AttributeSources(IMethodSymbol method, INamedTypeSymbol pathType) =>
        Overridden(method)
            .Concat<ISymbol>(pathType.SelfAndBases())
            .Concat(pathType.Attribute(KeywaySymbols.PathAttribute)?.AttributeClass?.TypeArguments ?? [])
            .Concat(
                pathType.TypeKind == TypeKind.Interface
                    ? pathType.AllInterfaces.Where(part => part.Implements(method.ContainingType))
                    : []
            );

    public static bool IsMarked(IMethodSymbol method) =>
        Attributes(method, KeywaySymbols.MethodAttribute).Any()
        || Attributes(method, KeywaySymbols.NextAttribute).Any();

    private static bool IsCandidate(IMethodSymbol method) =>
        method
            is {
                MethodKind: MethodKind.Ordinary,
                DeclaredAccessibility: Accessibility.Public,
                IsImplicitlyDeclared: false,
                CanBeReferencedByName: true
            }
        && !(method.IsStatic && method.ContainingType.TypeKind == TypeKind.Interface);

    private static bool Hides(IMethodSymbol nearer, IMethodSymbol farther) =>
        nearer.Name == farther.Name
        && (
            nearer.ContainingType.TypeKind != TypeKind.Interface
            || nearer.ContainingType.AllInterfaces.Contains(farther.ContainingType, SymbolEqualityComparer.Default)
        )
        && nearer
            .Parameters.Select(parameter => parameter.Type)
            .SequenceEqual<ISymbol>(
                farther.Parameters.Select(parameter => parameter.Type),
                SymbolEqualityComparer.Default
            );

    public static IEnumerable<IMethodSymbol> Overridden(IMethodSymbol method)
    {
        for (IMethodSymbol? part = method; part is not null; part = part.OverriddenMethod)
        {
            yield return part;
        }
    }

    private static HashSet<ISymbol?> FrameworkImplementations(INamedTypeSymbol type) =>
        new(
            type.AllInterfaces.Where(contract => contract.IsFramework())
                .SelectMany(contract => contract.GetMembers())
                .Select(type.FindImplementationForInterfaceMember),
            SymbolEqualityComparer.Default
        );
}
