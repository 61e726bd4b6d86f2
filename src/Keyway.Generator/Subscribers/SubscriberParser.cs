using Keyway.Generator.Model;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Subscribers;

/// <summary>Reads a class into a <see cref="SubscriberClass"/>.</summary>
internal static class SubscriberParser
{
    private static readonly SymbolDisplayFormat WithNamespace = new(
        typeQualificationStyle: SymbolDisplayTypeQualificationStyle.NameAndContainingTypesAndNamespaces
    );

    /// <summary>The model of the type, or null if the type is no subscriber.</summary>
    public static SubscriberClass? Parse(INamedTypeSymbol type, Compilation compilation)
    {
        if (type is not { TypeKind: TypeKind.Class, IsAbstract: false })
        {
            return null;
        }

        INamedTypeSymbol[] events = [.. type.AllInterfaces.Where(IsEventsInterface)];
        if (events.Length == 0)
        {
            return null;
        }

        // A class may inherit an interface that is internal to the assembly of its base class.
        INamedTypeSymbol[] nameable = [.. events.Where(contract => CanBeNamed(contract, compilation))];
        bool isListed = nameable.Length > 0 && CanBeNamed(type, compilation) && !WrapsSubscribers(type, events);
        var summary = new SubscriberSummary(
            compilation.AssemblyName ?? "",
            type.ToDisplayString(WithNamespace),
            events[0].Name,
            events[0].SchemaOfPath()!.Name,
            isListed
        );
        return new SubscriberClass(
            type.FullName(),
            nameable.Select(contract => contract.FullName()).ToEquatable(),
            nameable.Append(type).SelectMany(CustomWarnings.IdsOf).ToEquatable(),
            type.GetAttributes().Any(IsOfUser),
            summary
        );
    }

    private static bool IsEventsInterface(INamedTypeSymbol contract) =>
        contract.HasAttribute(MetadataNames.EventsAttribute) && contract.IsPathType();

    private static bool CanBeNamed(INamedTypeSymbol type, Compilation compilation) =>
        !type.IsGenericType
        && type.WhyUnnameable() is null
        && compilation.IsSymbolAccessibleWithin(type, compilation.Assembly);

    /// <summary>
    /// Whether a constructor takes other subscribers, as that of a decorator does. As a subscriber beside those, the
    /// class would give them each event a second time.
    /// </summary>
    private static bool WrapsSubscribers(INamedTypeSymbol type, INamedTypeSymbol[] events)
    {
        return type
            .InstanceConstructors.SelectMany(constructor => constructor.Parameters)
            .SelectMany(parameter => parameter.Type.MentionedTypes())
            .Any(taken => events.Any(taken.IsSameAs));
    }

    private static bool IsOfUser(AttributeData attribute) =>
        attribute.AttributeClass is { } type && !type.IsFramework() && type.ContainingAssembly?.Name != "Keyway";
}
