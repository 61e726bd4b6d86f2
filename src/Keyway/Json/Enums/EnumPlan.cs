using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>
/// What <see cref="EnumCheck"/> needs to know of a type, to find values that an enum does not have. A type has a plan
/// if it is a closed enum, or can hold one at any depth. A closed enum allows only its declared members, unlike a
/// [Flags] enum. The check skips the values of all other types.
/// </summary>
internal sealed class EnumPlan
{
    private readonly Dictionary<string, Type> _checkedFields;

    private EnumPlan(JsonTypeInfo info)
    {
        Info = info;
        Enum = EnumInfo.Of(info);
        _checkedFields = new Dictionary<string, Type>(JsonMembers.NameComparer(info.Options));
        foreach (JsonPropertyInfo property in info.Properties.Where(property => EnumCheck.Covers(property, info)))
        {
            _checkedFields.TryAdd(property.Name, property.PropertyType);
        }
    }

    public JsonTypeInfo Info { get; }

    /// <summary>The members of the type, if the type is itself an enum.</summary>
    public EnumInfo? Enum { get; }

    /// <summary>Makes the plan for a type, or gives null if its values need no check.</summary>
    public static EnumPlan? For(Type type, JsonContract contract)
    {
        if (IsNullableWithOwnConverter(type, contract) || JsonTypes.Find(contract, type) is not { } info)
        {
            return null;
        }

        bool canHoldClosedEnum = JsonTypes
            .Within(contract, [info])
            .Any(part => EnumInfo.Of(part) is { AllowsOnlyMembers: true });
        return canHoldClosedEnum ? new EnumPlan(info) : null;
    }

    /// <summary>Gives the type of the value in a field of this type's JSON, or null if it is not checked.</summary>
    public Type? TypeOfField(ReadOnlySpan<char> name)
    {
        // A JSON object whose type has an element type is a dictionary, so all its fields have that type.
        if (Info.ElementType is { } dictionaryValue)
        {
            return dictionaryValue;
        }

        return _checkedFields.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out Type? type) ? type : null;
    }

    // A user's converter for a nullable enum may accept any value, though the enum itself has no such converter.
    private static bool IsNullableWithOwnConverter(Type type, JsonContract contract)
    {
        bool isNullable = Nullable.GetUnderlyingType(type) is not null;
        return isNullable
            && contract.Find(type) is { Converter: not CSharpUnionConverter } info
            && !Converters.IsBuiltIn(info);
    }
}
