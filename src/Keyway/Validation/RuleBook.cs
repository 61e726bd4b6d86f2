using System.Collections.Concurrent;
using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>The values that an enum may have at some place in a content.</summary>
internal enum EnumRule
{
    Any,
    MemberOrZero,
    Member,
}

/// <summary>The rules of a property, a field or a method's parameter.</summary>
/// <param name="JsonName">Its name in errors.</param>
/// <param name="Name">Its name in C#.</param>
/// <param name="Type">Its declared type.</param>
/// <param name="Get">Reads it from its owner.</param>
/// <param name="Attributes">Its rules.</param>
/// <param name="DisplayName">Its name in messages, if it has another.</param>
/// <param name="HasInnerRules">Whether its value may have rules of its own.</param>
/// <param name="HasEnums">Whether its value may be or hold an enum that must be one of its members.</param>
internal sealed record MemberRules(
    string JsonName,
    string Name,
    Type Type,
    Func<object, object?>? Get,
    ValidationAttribute[] Attributes,
    DisplayAttribute? DisplayName,
    bool HasInnerRules,
    bool HasEnums
)
{
    /// <summary>Whether JSON may leave it out.</summary>
    public bool MayBeAbsent { get; init; }

    public bool HasRules => Attributes is not [] || HasInnerRules;

    /// <summary>The rule for its enums, within an owner that has the given one. A value type that nobody set is all zeros.</summary>
    public EnumRule EnumsWithin(EnumRule owner) =>
        owner == EnumRule.Any || !HasEnums ? EnumRule.Any
        : (MayBeAbsent || owner == EnumRule.MemberOrZero)
        && Type.IsValueType
        && Nullable.GetUnderlyingType(Type) is null
        && !Type.IsAssignableTo(typeof(IOptional))
            ? EnumRule.MemberOrZero
        : EnumRule.Member;
}

/// <summary>The rules of a type: its own and its members', or for a collection the type of its items.</summary>
internal sealed record TypeRules(
    ValidationAttribute[] Attributes,
    MemberRules[] Members,
    Dictionary<string, string> JsonNames,
    Type? ItemType,
    Type? KeyType
);

/// <summary>
/// Reads validation attributes through the serializer's metadata. That is there under Native AOT, where the framework's
/// own validator is not safe, and it knows the names that the caller used.
/// </summary>
internal sealed class RuleBook(JsonContract contract)
{
    private readonly ConcurrentDictionary<Type, TypeRules?> _types = [];

    /// <summary>The rules of a type, or null if the serializer does not know it.</summary>
    public TypeRules? Of(Type type, ActionInfo action) =>
        _types.GetOrAdd(
            type,
            static (type, state) => state.Book.Read(type, state.Action),
            (Book: this, Action: action)
        );

    /// <summary>Whether a value declared as this type can break a rule. Other values are not looked at.</summary>
    public bool MayHaveRules(Type type, ActionInfo action) => MayHaveRules(type, action, []);

    /// <summary>Whether a value declared as this type can hold an enum that reading JSON would check.</summary>
    public bool HasEnums(Type type) => !contract.IsLenient && contract.Enums.Concerns(type);

    /// <summary>The enum's members, if the value breaks the rule.</summary>
    public EnumInfo? MembersWithout(Enum value, Type declared, EnumRule rule) =>
        rule != EnumRule.Any
        && !(rule == EnumRule.MemberOrZero && Convert.ToDecimal(value, CultureInfo.InvariantCulture) == 0)
        && HasEnums(declared)
        && EnumInfo.Of(contract.Find(value.GetType())) is { IsClosed: true } members
        && !members.Has(value)
            ? members
            : null;

    private bool MayHaveRules(Type declared, ActionInfo action, HashSet<Type> seen)
    {
        Type type = Nullable.GetUnderlyingType(declared) ?? declared;
        if (!seen.Add(type))
        {
            return false;
        }

        // Unknown metadata throws here: passing the content unchecked would be worse.
        JsonTypeInfo info = contract.TypeInfo(declared, action);
        info = contract.Options.TryGetTypeInfo(type, out JsonTypeInfo? underlying) ? underlying : info;
        return type.IsAssignableTo(typeof(IValidatableObject))
            || type.IsDefined(typeof(ValidationAttribute), inherit: true)
            || info.Kind switch
            {
                JsonTypeInfoKind.None => info.Converter is IOptionalConverter optional
                    ? MayHaveRules(optional.ValueType, action, seen)
                    : info.Converter is IUnionConverter union
                        && union.Cases.Any(option => MayHaveRules(option.Type, action, seen)),
                JsonTypeInfoKind.Object => !(type.IsSealed || type.IsValueType)
                    || info.Properties.Any(property =>
                        JsonMembers.Attributes(property).OfType<ValidationAttribute>().Any()
                        || (IsSerialized(property) && MayHaveRules(property.PropertyType, action, seen))
                    ),
                _ => MayHaveRules(info.ElementType!, action, seen),
            };
    }

    private TypeRules? Read(Type type, ActionInfo action) =>
        contract.Options.TryGetTypeInfo(type, out JsonTypeInfo? info)
            ? new TypeRules(
                [.. type.GetCustomAttributes<ValidationAttribute>(inherit: true)],
                [
                    .. info
                        .Properties.Select(property => Read(property, info, action))
                        .Where(member => member.HasRules || member.HasEnums),
                ],
                info.Properties.DistinctBy(JsonMembers.NameOf)
                    .ToDictionary(JsonMembers.NameOf, property => property.Name),
                info.Kind is JsonTypeInfoKind.Enumerable or JsonTypeInfoKind.Dictionary ? info.ElementType : null,
                info.KeyType
            )
            : null;

    private MemberRules Read(JsonPropertyInfo property, JsonTypeInfo owner, ActionInfo action)
    {
        object[] attributes = JsonMembers.Attributes(property);
        return new MemberRules(
            property.Name,
            JsonMembers.NameOf(property),
            property.PropertyType,
            property.Get ?? (value => (property.AttributeProvider as PropertyInfo)?.GetValue(value)),
            [.. attributes.OfType<ValidationAttribute>().OrderBy(attribute => attribute is not RequiredAttribute)],
            attributes.OfType<DisplayAttribute>().FirstOrDefault(),
            IsSerialized(property) && MayHaveRules(property.PropertyType, action),
            property.Get is not null && EnumCheck.Covers(property, owner) && HasEnums(property.PropertyType)
        )
        {
            MayBeAbsent = !property.IsRequired,
        };
    }

    // A member with a converter of its own may be of a type that has no metadata.
    private bool IsSerialized(JsonPropertyInfo property) =>
        property.Get is not null
        && (property.CustomConverter is null || contract.Options.TryGetTypeInfo(property.PropertyType, out _));
}
