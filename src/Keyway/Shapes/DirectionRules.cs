using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Keyway.Shapes;

/// <summary>
/// Tells how the fields of an object depend on the <see cref="WireDirection"/> in which it travels: incoming as a
/// content that the serializer reads, or outgoing as a result that it writes.
/// </summary>
internal static class DirectionRules
{
    /// <summary>Whether the property can appear as a field. A computed property goes out, but never comes in.</summary>
    public static bool Travels(JsonPropertyInfo property, WireDirection direction) =>
        direction == WireDirection.Outgoing ? JsonMembers.IsWritten(property) : JsonMembers.RoundTrips(property);

    /// <summary>Whether the property's field is never left out.</summary>
    public static bool IsAlwaysPresent(JsonPropertyInfo property, WireDirection direction) =>
        direction == WireDirection.Outgoing ? IsAlwaysWritten(property) : property.IsRequired;

    /// <summary>Whether the type, or a type that it holds at any depth, needs a shape for each direction.</summary>
    public static bool DiffersByDirection(Type type, JsonContract contract) => Differs(type, contract, seen: []);

    private static bool IsAlwaysWritten(JsonPropertyInfo property)
    {
        JsonIgnoreAttribute? ignore = JsonMembers.Attributes(property).OfType<JsonIgnoreAttribute>().FirstOrDefault();
        JsonIgnoreCondition condition = ignore?.Condition ?? property.Options.DefaultIgnoreCondition;

        // WhenWritingNull can leave out only a nullable property. WhenWritingDefault can also leave out a value type,
        // such as an int that is 0.
        return condition switch
        {
            JsonIgnoreCondition.WhenWritingNull => !property.IsGetNullable,
            JsonIgnoreCondition.WhenWritingDefault => !property.IsGetNullable && !property.PropertyType.IsValueType,
            JsonIgnoreCondition.WhenWriting => false,
            _ => true,
        };
    }

    private static bool Differs(Type type, JsonContract contract, HashSet<Type> seen)
    {
        if (!seen.Add(type))
        {
            return false;
        }

        if (JsonTypes.Find(contract, type) is not { } info)
        {
            return false;
        }

        bool hasFieldThatDiffers = WrittenProperties(info).Any(property => FieldDiffers(property, info));
        return hasFieldThatDiffers || HeldTypes(info).Any(held => Differs(held, contract, seen));
    }

    private static bool FieldDiffers(JsonPropertyInfo property, JsonTypeInfo owner)
    {
        bool onlyGoesOut = !Travels(property, WireDirection.Incoming);
        bool presenceDiffers = property.IsRequired != IsAlwaysWritten(property);

        // [JsonNumberHandling] can make the serializer write "7" but read only 7, so any use of it counts as a
        // difference.
        bool hasNumberHandling = (property.NumberHandling ?? owner.NumberHandling) is not null;
        return onlyGoesOut || presenceDiffers || hasNumberHandling;
    }

    /// <summary>The types that a value of this type can directly hold, or be.</summary>
    private static List<Type> HeldTypes(JsonTypeInfo info)
    {
        List<Type> types = [.. WrittenProperties(info).Select(property => property.PropertyType)];
        if (info.Converter is IOptionalConverter optional)
        {
            types.Add(optional.ValueType);
        }

        if (info.Converter is IUnionConverter union)
        {
            types.AddRange(union.Cases.Select(option => option.Type));
        }

        if (info.ElementType is { } item)
        {
            types.Add(item);
        }

        if (info.PolymorphismOptions is { } polymorphism)
        {
            types.AddRange(polymorphism.DerivedTypes.Select(derived => derived.DerivedType));
        }

        return types;
    }

    private static IEnumerable<JsonPropertyInfo> WrittenProperties(JsonTypeInfo info) =>
        info.Properties.Where(JsonMembers.IsWritten);
}
