using Keyway.Generator.Model;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>Names the types that are generated beside a schema, such as <c>ShopMessage</c> for <c>Shop</c>.</summary>
internal static class GeneratedTypeNames
{
    /// <summary>Follows the schema's name in the name of the class that holds the message types.</summary>
    public const string MessagesSuffix = "Message";

    /// <summary>
    /// Is added to a name that the user has already taken, so that the rest of the code still compiles.
    /// </summary>
    public const string ClashSuffix = "_";

    /// <summary>
    /// The schema's name with the suffix, such as <c>ShopHandlers</c>. If the user has taken that name, this reports
    /// the clash and returns <c>ShopHandlers_</c>.
    /// </summary>
    public static string ChooseSibling(INamedTypeSymbol schema, string suffix, ParserFindings findings)
    {
        string name = schema.Name + suffix;
        ISymbol? clashing = SymbolsNamed(name, schema).FirstOrDefault(WouldClash);
        if (clashing is null)
        {
            return name;
        }

        findings.Report(
            DiagnosticRules.NameTaken,
            schema.Locations[0],
            $"The schema {schema.Name}",
            name,
            clashing.ToDisplayString(),
            "Rename one of the two"
        );
        return name + ClashSuffix;
    }

    /// <summary>
    /// The name of the class that holds generated contents: <c>ShopContent</c>, or <c>ShopContent_</c> if the user has
    /// taken that. The clash is no error, because most schemas have no such class and few callers ever spell it.
    /// </summary>
    public static string ContentsClassOf(ITypeSymbol schema) =>
        ChooseSibling((INamedTypeSymbol)schema, "Content", ParserFindings.Ignored);

    /// <summary>The name of the class that groups a path's members: <c>Stock</c>. Null at the schema's root.</summary>
    public static string? PathClassOf(INamedTypeSymbol pathType) =>
        pathType.FindAttribute(MetadataNames.PathAttribute)?.Argument(0) is string path
            ? Identifiers.PascalCase(path)
            : null;

    /// <summary>The full name of an action's generated content: <c>global::Example.ShopContent.Stock.Move</c>.</summary>
    public static string FullNameOfContent(INamedTypeSymbol pathType, string keyName)
    {
        ITypeSymbol schema = pathType.SchemaOfPath()!;
        string contents = SchemaModel.FullNameOfSibling(schema.FullName(), ContentsClassOf(schema));
        string?[] parts = [contents, PathClassOf(pathType), Identifiers.Escape(keyName)];
        return string.Join(".", parts.OfType<string>());
    }

    /// <summary>
    /// The name of a class of extension methods, such as <c>AddShop</c>. Such a class cannot be nested, so its name
    /// includes the types around the schema: <c>Outer_Shop_ServiceCollectionExtensions</c>.
    /// </summary>
    public static string ExtensionsClassOf(INamedTypeSymbol schema, string suffix)
    {
        IEnumerable<string> outermostFirst = schema.SelfAndContainers().Reverse().Select(type => type.Name);
        return string.Join("_", outermostFirst.Append(suffix));
    }

    private static IEnumerable<ISymbol> SymbolsNamed(string name, INamedTypeSymbol schema)
    {
        var container = (INamespaceOrTypeSymbol)schema.ContainingSymbol;
        List<ISymbol> symbols = [.. container.GetMembers(name)];

        // C# allows no nested type to be named like the type around it.
        if (schema.ContainingType?.Name == name)
        {
            symbols.Add(schema.ContainingType);
        }

        return symbols;
    }

    private static bool WouldClash(ISymbol symbol)
    {
        // A generic type such as ShopMessage<T> can stand beside ShopMessage. A type from another assembly is only
        // hidden. And an analyzer also sees the generated type itself, which is no clash.
        bool hasTypeParameters = symbol is INamedTypeSymbol { Arity: > 0 };
        bool isInThisProject = symbol.Locations.Any(location => location.IsInSource);
        return !hasTypeParameters && isInThisProject && !GeneratedFiles.IsGenerated(symbol);
    }
}
