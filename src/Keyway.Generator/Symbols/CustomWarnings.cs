using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Keyway.Generator.Symbols;

/// <summary>
/// Finds the warnings that users define with <c>[Obsolete(DiagnosticId = "ID")]</c> and <c>[Experimental("ID")]</c>.
/// Generated code cannot avoid using such types and methods, so each generated file disables these ids.
/// </summary>
internal static class CustomWarnings
{
    /// <summary>
    /// The ids of the warnings that a use of the symbol raises. For a type such as <c>List&lt;Order&gt;</c>, those of
    /// <c>Order</c> count too.
    /// </summary>
    public static IEnumerable<string> IdsOf(ISymbol symbol)
    {
        IEnumerable<ISymbol> used = symbol is ITypeSymbol type ? type.MentionedTypes() : new[] { symbol };

        // Only an identifier can stand in a #pragma.
        return used.SelectMany(usedSymbol => usedSymbol.GetAttributes())
            .Select(IdDeclaredBy)
            .OfType<string>()
            .Where(SyntaxFacts.IsValidIdentifier);
    }

    private static string? IdDeclaredBy(AttributeData attribute)
    {
        if (attribute.AttributeClass.Is(MetadataNames.ObsoleteAttribute))
        {
            return attribute.Argument("DiagnosticId") as string;
        }

        if (attribute.AttributeClass.Is(MetadataNames.ExperimentalAttribute))
        {
            return attribute.Argument(0) as string;
        }

        return null;
    }
}
