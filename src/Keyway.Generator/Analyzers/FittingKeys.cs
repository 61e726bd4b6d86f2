using System.Collections.Immutable;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Keyway.Generator.Analyzers;

/// <summary>The keys of a schema that a call could pass with its content.</summary>
internal sealed class FittingKeys
{
    private const int MaxKeysSuggested = 3;

    private static readonly SymbolDisplayFormat AsFullName = SymbolDisplayFormat.FullyQualifiedFormat.WithMemberOptions(
        SymbolDisplayMemberOptions.IncludeContainingType
    );

    private readonly ITypeSymbol _schema;
    private readonly List<ISymbol> _keys;

    private FittingKeys(ITypeSymbol schema, List<ISymbol> keys)
    {
        _schema = schema;
        _keys = keys;
    }

    public bool IsEmpty => _keys.Count == 0;

    /// <summary>The first keys as a message shows them: "Shop.Orders.Get or Shop.Orders.Cancel".</summary>
    public string Suggestion => string.Join(" or ", _keys.Take(MaxKeysSuggested).Select(Spell));

    /// <summary>Finds the keys that take the content's own type. If there is none, keys that take a base type count.</summary>
    public static FittingKeys For(SemanticModel model, ITypeSymbol schema, ArgumentSyntax content)
    {
        if (model.GetTypeInfo(content.Expression).Type is not { } passed)
        {
            return new(schema, []);
        }

        List<ISymbol> exact = KeysWhere(taken => taken.IsSameAs(passed));
        return new(schema, exact.Count > 0 ? exact : KeysWhere(taken => IsWider(taken, passed, model.Compilation)));

        List<ISymbol> KeysWhere(Func<ITypeSymbol, bool> fits)
        {
            IEnumerable<ITypeSymbol> schemaAndPathClasses = schema.GetTypeMembers().Prepend(schema);
            return schemaAndPathClasses
                .SelectMany(type => type.GetMembers())
                .Where(member => ContentTypeOf(member) is { } taken && fits(taken))
                .Where(key => model.IsAccessible(content.SpanStart, key))
                .ToList();
        }
    }

    /// <summary>What a code fix needs to know. It is empty unless the call has one content, and one key fits that.</summary>
    public static ImmutableDictionary<string, string?> PropertiesForFix(
        SemanticModel model,
        ITypeSymbol schema,
        IReadOnlyList<ArgumentSyntax> contents
    )
    {
        ImmutableDictionary<string, string?> none = ImmutableDictionary<string, string?>.Empty;
        if (contents.Count != 1 || For(model, schema, contents[0])._keys is not [var key])
        {
            return none;
        }

        return none.Add(DiagnosticProperties.FittingKey, key.ToDisplayString(AsFullName));
    }

    /// <summary>The type that a key takes, or null if the member is no key.</summary>
    private static ITypeSymbol? ContentTypeOf(ISymbol member)
    {
        ITypeSymbol? memberType = member switch
        {
            IFieldSymbol field => field.Type,
            IPropertySymbol property => property.Type,
            _ => null,
        };

        // The type is Key<TSchema, TContent, TResult>.
        return memberType.FindSelfOrBase(MetadataNames.TypedKey)?.TypeArguments[1];
    }

    /// <summary>Whether the taken type is a base, an interface or the nullable form of the passed type.</summary>
    private static bool IsWider(ITypeSymbol taken, ITypeSymbol passed, Compilation compilation)
    {
        // Everything fits an object, so that says nothing about which action was meant.
        if (taken.SpecialType == SpecialType.System_Object)
        {
            return false;
        }

        Conversion conversion = compilation.ClassifyConversion(passed, taken.WithoutNull());
        return conversion.IsImplicit && (conversion.IsIdentity || conversion.IsReference || conversion.IsBoxing);
    }

    private string Spell(ISymbol key)
    {
        bool isAtRoot = key.ContainingType.IsSameAs(_schema);
        return isAtRoot ? $"{_schema.Name}.{key.Name}" : $"{_schema.Name}.{key.ContainingType.Name}.{key.Name}";
    }
}
