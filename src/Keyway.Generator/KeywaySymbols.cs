using Microsoft.CodeAnalysis;

namespace Keyway.Generator;

/// <summary>Recognizes the runtime's and the framework's types by name, so that no stage needs the whole compilation.</summary>
internal static class KeywaySymbols
{
    public const string SchemaAttribute = "Keyway.SchemaAttribute";
    public const string PathAttribute = "Keyway.PathAttribute`1";
    public const string MethodAttribute = "Keyway.MethodAttribute";
    public const string NextAttribute = "Keyway.NextAttribute`1";
    public const string NotAnActionAttribute = "Keyway.NotAnActionAttribute";
    public const string EventsAttribute = "Keyway.EventsAttribute";
    public const string FailureAttribute = "Keyway.FailureAttribute`1";
    public const string InProcessAttribute = "Keyway.InProcessAttribute";
    public const string HttpAttribute = "Keyway.HttpAttribute";
    public const string ActionNameAttribute = "Keyway.CompilerServices.ActionNameAttribute";
    public const string ObsoleteAttribute = "System.ObsoleteAttribute";
    public const string JsonSerializableAttribute = "System.Text.Json.Serialization.JsonSerializableAttribute";
    public const string JsonSerializerContext = "System.Text.Json.Serialization.JsonSerializerContext";
    public const string CancellationToken = "System.Threading.CancellationToken";
    public const string None = "Keyway.None";
    public const string Dispatcher = "Keyway.Dispatcher`1";
    public const string TypedKey = "Keyway.Key`3";
    public const string TypedMessage = "Keyway.Message`3";

    /// <summary>Compares a type with a metadata name such as <c>Keyway.Key`3</c>, without allocating.</summary>
    public static bool Is(this ITypeSymbol? type, string metadataName)
    {
        int end = metadataName.Length;
        for (ISymbol? part = type as INamedTypeSymbol; part is not null; part = part.ContainingSymbol)
        {
            if (part is INamespaceSymbol { IsGlobalNamespace: true })
            {
                return end < 0;
            }

            string name = part.MetadataName;
            int start = end - name.Length;
            if (
                start < 0
                || string.CompareOrdinal(metadataName, start, name, 0, name.Length) != 0
                || (start > 0 && metadataName[start - 1] != '.')
            )
            {
                return false;
            }

            end = start - 1;
        }

        return false;
    }

    /// <summary>The type itself or the base type that has the metadata name.</summary>
    public static INamedTypeSymbol? As(this ITypeSymbol? type, string metadataName) =>
        type.SelfAndBases().FirstOrDefault(candidate => candidate.Is(metadataName));

    public static IEnumerable<INamedTypeSymbol> SelfAndBases(this ITypeSymbol? type)
    {
        for (var current = type as INamedTypeSymbol; current is not null; current = current.BaseType)
        {
            yield return current;
        }
    }

    /// <summary>The types from which it has its members: an interface's interfaces, or a class's bases.</summary>
    public static IEnumerable<INamedTypeSymbol> SelfAndInherited(this INamedTypeSymbol type) =>
        type.TypeKind == TypeKind.Interface ? type.AllInterfaces.Prepend(type) : type.SelfAndBases();

    /// <summary>The class and those of its bases that lack the contract. A base that has it answers for itself.</summary>
    public static IEnumerable<INamedTypeSymbol> SelfAndBasesWithout(
        this INamedTypeSymbol type,
        INamedTypeSymbol contract
    ) => type.BaseType.SelfAndBases().TakeWhile(basis => !basis.Implements(contract)).Prepend(type);

    public static bool Implements(this INamedTypeSymbol type, INamedTypeSymbol contract) =>
        type.AllInterfaces.Concat(type.SelfAndBases()).Any(contract.Same);

    public static bool IsPath(this ISymbol type) => type.Attribute(PathAttribute) is not null;

    public static IEnumerable<INamedTypeSymbol> SelfAndContainers(this INamedTypeSymbol type)
    {
        for (INamedTypeSymbol? current = type; current is not null; current = current.ContainingType)
        {
            yield return current;
        }
    }

    public static AttributeData? Attribute(this ISymbol symbol, string metadataName) =>
        symbol.GetAttributes().FirstOrDefault(attribute => attribute.AttributeClass.Is(metadataName));

    public static object? Argument(this AttributeData attribute, int index) =>
        index < attribute.ConstructorArguments.Length
        && attribute.ConstructorArguments[index].Kind != TypedConstantKind.Array
            ? attribute.ConstructorArguments[index].Value
            : null;

    public static object? Argument(this AttributeData attribute, string name) =>
        attribute.NamedArguments.FirstOrDefault(argument => argument.Key == name).Value
            is { Kind: not TypedConstantKind.Array } constant
            ? constant.Value
            : null;

    public static Location? Location(this AttributeData attribute) =>
        attribute.ApplicationSyntaxReference is { } reference
            ? Microsoft.CodeAnalysis.Location.Create(reference.SyntaxTree, reference.Span)
            : null;

    /// <summary>The action that a generated key, link or message type stands for.</summary>
    public static string? ActionName(this ISymbol? symbol) =>
        symbol?.Attribute(ActionNameAttribute)?.Argument(0) as string;

    /// <summary>The name as an error message shows it.</summary>
    public static string Short(this ITypeSymbol type) =>
        type.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat);

    public static bool Same(this ISymbol? left, ISymbol? right) => SymbolEqualityComparer.Default.Equals(left, right);
}
