using Keyway.Generator.Parsing;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Analyzers;

/// <summary>
/// The generated message types that a value of one static type can have. For <c>Message&lt;Shop&gt;</c> those are all
/// of the schema's message types. For <c>Message&lt;Shop, Order&gt;</c> they are those whose result is an Order.
/// </summary>
internal sealed class MessageSet
{
    private readonly INamedTypeSymbol _staticType;
    private readonly string _schemaName;
    private readonly INamespaceOrTypeSymbol _schemaContainer;

    private MessageSet(INamedTypeSymbol staticType, string schemaName, INamespaceOrTypeSymbol schemaContainer)
    {
        _staticType = staticType;
        _schemaName = schemaName;
        _schemaContainer = schemaContainer;
    }

    /// <summary>
    /// The set for the type. Null unless the type is one of the runtime's generic <c>Message</c> classes and its type
    /// arguments are known, as in <c>Message&lt;Shop&gt;</c> but not in <c>Message&lt;TSchema&gt;</c>.
    /// </summary>
    public static MessageSet? Of(ITypeSymbol? staticType)
    {
        // A value of type T, given "where T : Message<Shop>", is judged by that constraint.
        if (staticType is ITypeParameterSymbol parameter)
        {
            staticType = parameter.ConstraintTypes.FirstOrDefault(constraint => constraint.TypeKind == TypeKind.Class);
        }

        if (staticType is not INamedTypeSymbol message || !IsMessageBase(message) || HasUnknownTypeArgument(message))
        {
            return null;
        }

        if (message.TypeArguments[0] is not INamedTypeSymbol schema)
        {
            return null;
        }

        return schema.ContainingSymbol is INamespaceOrTypeSymbol container
            ? new MessageSet(message, schema.Name, container)
            : null;
    }

    /// <summary>The message types, in the order in which they are generated.</summary>
    public IEnumerable<INamedTypeSymbol> Types()
    {
        // The generated class stands beside the schema. It is ShopMessage, or ShopMessage_ if that name is taken.
        string usualName = _schemaName + GeneratedTypeNames.MessagesSuffix;
        string[] classNames = [usualName, usualName + GeneratedTypeNames.ClashSuffix];

        // The last step keeps the classes that stand for an action and derive from the static type. The empty class
        // that is generated for an action with an error has no action name.
        return classNames
            .SelectMany(name => _schemaContainer.GetTypeMembers(name))
            .SelectMany(messagesClass => messagesClass.GetTypeMembers())
            .SelectMany(UnwrapPathClass)
            .Where(message => message.ActionName() is not null && message.IsAtRunTime(_staticType));
    }

    /// <summary>
    /// A static class groups the messages of a path. Any other type is a message at the schema's root.
    /// </summary>
    private static IEnumerable<INamedTypeSymbol> UnwrapPathClass(INamedTypeSymbol type) =>
        type.IsStatic ? type.GetTypeMembers() : [type];

    private static bool IsMessageBase(INamedTypeSymbol type)
    {
        return type.Is(MetadataNames.MessageOfSchema)
            || type.Is(MetadataNames.MessageWithResult)
            || type.Is(MetadataNames.TypedMessage);
    }

    private static bool HasUnknownTypeArgument(INamedTypeSymbol type) =>
        type.MentionedTypes().Any(mentioned => mentioned.TypeKind is TypeKind.TypeParameter or TypeKind.Error);
}
