using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Reflection;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;

namespace Keyway.Shapes;

/// <summary>
/// Works out the shape of a type that is serialized as an object: its fields, or for a polymorphic type the union of
/// its derived types. It asks the <see cref="ShapeReader"/> for the shape of each field.
/// </summary>
internal sealed class ObjectShapeReader(ShapeReader shapes, JsonContract contract, ShapeOptions options)
{
    public Shape Read(JsonTypeInfo info, NullabilityTree? nullability, WireDirection direction)
    {
        return info.PolymorphismOptions is { } polymorphism
            ? ReadPolymorphic(info, polymorphism, direction)
            : new Shape.Object(ReadFields(info, nullability, direction));
    }

    /// <summary>The shape of a union's case that travels with a discriminator before its own fields.</summary>
    public Shape ReadNamed(JsonTypeInfo info, DiscriminatorAttribute discriminator, WireDirection direction)
    {
        var name = new ObjectField(discriminator.Field, new Shape.Literal(discriminator.Values[0]), IsRequired: true);
        return new Shape.Object([name, .. ReadFields(info, ownerNullability: null, direction)]);
    }

    private Shape ReadPolymorphic(JsonTypeInfo baseType, JsonPolymorphismOptions polymorphism, WireDirection direction)
    {
        List<Shape> cases = [];
        foreach (JsonDerivedType derived in polymorphism.DerivedTypes)
        {
            ObjectField[] fields = ReadFields(contract.Find(derived.DerivedType)!, ownerNullability: null, direction);
            if (derived.TypeDiscriminator is { } tag)
            {
                fields = [DiscriminatorField(polymorphism, tag), .. fields];
            }

            cases.Add(new Shape.Object(fields));
        }

        // An instance of the base type itself travels too, with no discriminator unless the type is listed.
        bool isBaseListed = polymorphism.DerivedTypes.Any(derived => derived.DerivedType == baseType.Type);
        if (!baseType.Type.IsAbstract && !isBaseListed)
        {
            cases.Add(new Shape.Object(ReadFields(baseType, ownerNullability: null, direction)));
        }

        return new Shape.Union([.. cases]);
    }

    private static ObjectField DiscriminatorField(JsonPolymorphismOptions polymorphism, object tag)
    {
        JsonNode value = tag is int number ? JsonValue.Create(number) : JsonValue.Create((string)tag);
        return new ObjectField(polymorphism.TypeDiscriminatorPropertyName, new Shape.Literal(value), IsRequired: true);
    }

    private ObjectField[] ReadFields(JsonTypeInfo owner, NullabilityTree? ownerNullability, WireDirection direction)
    {
        List<ObjectField> fields = [];
        foreach (JsonPropertyInfo property in owner.Properties)
        {
            if (!DirectionRules.Travels(property, direction))
            {
                continue;
            }

            Shape shape = ReadValue(property, owner, NullabilityOf(property, ownerNullability), direction);
            var field = new ObjectField(property.Name, shape, DirectionRules.IsAlwaysPresent(property, direction))
            {
                Summary = property.AttributeProvider is MemberInfo member ? options.SummaryOf(member) : null,
                Attributes = JsonMembers.Attributes(property),
            };
            fields.Add(field);
        }

        return [.. fields];
    }

    private static NullabilityTree? NullabilityOf(JsonPropertyInfo property, NullabilityTree? ownerNullability)
    {
        if (JsonMembers.Nullability(property) is not { } declared)
        {
            return null;
        }

        var member = (MemberInfo)property.AttributeProvider!;

        // The owner's type arguments are used if they are known, because they decide whether a member of type T may be
        // null. Otherwise the member's own declaration is all there is.
        return ownerNullability?.OfMember(member, declared) ?? NullabilityTree.Of(declared);
    }

    private Shape ReadValue(
        JsonPropertyInfo property,
        JsonTypeInfo owner,
        NullabilityTree? nullability,
        WireDirection direction
    )
    {
        Type type = property.PropertyType;
        string usedIn = TypeNames.Of(owner.Type) + "." + JsonMembers.NameOf(property);
        if (!OverridesShapeOfType(property, owner))
        {
            return shapes.Read(type, nullability, direction, usedIn);
        }

        // The JSON of a user's own converter is unknown. GiveUp records that, and gives the shape "any value".
        Shape shape = ConverterShapes.OfProperty(property, owner, direction)
            ?? shapes.GiveUp(type, usedIn, UndescribedReason.OwnConverter);
        return ShapeReader.AllowNullIfDeclared(shape, type, nullability);
    }

    /// <summary>Whether the property is written differently from other values of its type.</summary>
    private bool OverridesShapeOfType(JsonPropertyInfo property, JsonTypeInfo owner)
    {
        if (property.CustomConverter is not null)
        {
            return true;
        }

        if ((property.NumberHandling ?? owner.NumberHandling) is null)
        {
            return false;
        }

        // [JsonNumberHandling] affects only a number, or the items of a collection of numbers.
        JsonTypeInfo? info = contract.Find(property.PropertyType);
        Type affected = info is { Kind: JsonTypeInfoKind.Enumerable or JsonTypeInfoKind.Dictionary }
            ? info.ElementType!
            : property.PropertyType;
        return IsNumber(Nullable.GetUnderlyingType(affected) ?? affected);
    }

    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2070",
        Justification = "This method names INumber<>, so the trimmer keeps that interface on each type that has it."
    )]
    private static bool IsNumber(Type type) =>
        type.GetInterfaces().Any(found => found.IsGenericType && found.GetGenericTypeDefinition() == typeof(INumber<>));
}
