using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Symbols;

/// <summary>Answers what generated code needs to know before it uses one of the user's types.</summary>
internal static class TypeFacts
{
    /// <summary>
    /// Every type that is named in spelling this type. For <c>List&lt;Outer.Inner[]&gt;</c> those are the list,
    /// <c>Inner</c> and <c>Outer</c>.
    /// </summary>
    public static IEnumerable<ITypeSymbol> MentionedTypes(this ITypeSymbol type) =>
        type switch
        {
            IArrayTypeSymbol array => array.ElementType.MentionedTypes(),
            INamedTypeSymbol named => named.SelfAndContainers().SelectMany(SelfAndTypeArguments),
            _ => [type],
        };

    /// <summary>Whether a public member may have this type.</summary>
    public static bool IsPublic(this ITypeSymbol type)
    {
        return type.MentionedTypes()
            .All(mentioned => mentioned.DeclaredAccessibility is Accessibility.Public or Accessibility.NotApplicable);
    }

    /// <summary>Whether the compiler could not find the type, or a type in its name.</summary>
    public static bool IsUnresolved(this ITypeSymbol type) =>
        type.MentionedTypes().Any(mentioned => mentioned.TypeKind == TypeKind.Error);

    /// <summary>Whether the type comes from a library in a System or Microsoft namespace.</summary>
    public static bool IsFramework(this INamedTypeSymbol type)
    {
        if (type.SpecialType != SpecialType.None)
        {
            return true;
        }

        bool isDeclaredInSource = !type.DeclaringSyntaxReferences.IsEmpty;
        if (isDeclaredInSource)
        {
            return false;
        }

        string? rootNamespace = type.ContainingNamespace?.ToDisplayString().Split('.')[0];
        return rootNamespace is "System" or "Microsoft";
    }

    /// <summary>Whether the type is in a System assembly. Such a type has no guard, on itself or on a member.</summary>
    public static bool IsOfBaseLibrary(this INamedTypeSymbol type) =>
        type.ContainingAssembly?.Name.StartsWith("System.", StringComparison.Ordinal) == true;

    /// <summary>Whether the type is the dispatcher's class or its interface.</summary>
    public static bool IsDispatcher(this INamedTypeSymbol type) =>
        type.Is(MetadataNames.Dispatcher) || type.Is(MetadataNames.DispatcherInterface);

    public static bool IsMessage(this INamedTypeSymbol type) =>
        type.FindSelfOrBase(MetadataNames.MessageOfSchema) is not null;

    public static bool IsNullable(this ITypeSymbol type) =>
        type.NullableAnnotation == NullableAnnotation.Annotated || IsNullableValueType(type);

    public static bool IsNullableValueType(this ITypeSymbol type) =>
        type.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T;

    /// <summary><c>int?</c> gives <c>int</c>, and <c>string?</c> gives <c>string</c>.</summary>
    public static ITypeSymbol WithoutNull(this ITypeSymbol type)
    {
        if (type is INamedTypeSymbol named && IsNullableValueType(named))
        {
            return named.TypeArguments[0];
        }

        return type.WithNullableAnnotation(NullableAnnotation.NotAnnotated);
    }

    /// <summary>Makes a reference type nullable if one of the attributes is [MaybeNull].</summary>
    public static ITypeSymbol ApplyMaybeNull(this ITypeSymbol type, IEnumerable<AttributeData> attributes)
    {
        bool mayBeNull =
            type.IsReferenceType
            && attributes.Any(attribute => attribute.AttributeClass.Is(MetadataNames.MaybeNullAttribute));
        return mayBeNull ? type.WithNullableAnnotation(NullableAnnotation.Annotated) : type;
    }

    /// <summary>
    /// Why generated code cannot mention the type, for example because it is private. Null if generated code can.
    /// </summary>
    public static string? WhyUnnameable(this ITypeSymbol type) =>
        type.MentionedTypes().Select(WhyHidden).FirstOrDefault(reason => reason is not null);

    private static string? WhyHidden(ITypeSymbol type)
    {
        if (type is INamedTypeSymbol { IsFileLocal: true })
        {
            return $"{type.Name} is a file type, which generated code cannot name. Make it internal.";
        }

        Accessibility access = type.DeclaredAccessibility;
        if (access is Accessibility.Private or Accessibility.Protected or Accessibility.ProtectedAndInternal)
        {
            return $"{type.Name} is not visible to generated code. Make it internal or public.";
        }

        if (type.IsObsoleteAsError())
        {
            return $"{type.Name} is obsolete as an error, so generated code cannot name it.";
        }

        return null;
    }

    private static IEnumerable<ITypeSymbol> SelfAndTypeArguments(INamedTypeSymbol type) =>
        type.TypeArguments.SelectMany(MentionedTypes).Prepend(type);
}
