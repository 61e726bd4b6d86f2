using System.Collections.Concurrent;
using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>
/// Reads the validation rules of a schema's types, and keeps them for <see cref="ValidationWalk"/>. It finds members
/// through the serializer's metadata. That metadata is there under Native AOT, where the framework's own validator is
/// not safe, and it knows the names that the caller used.
/// </summary>
/// <remarks>Methods take the action only to name it in the error for a type that has no metadata.</remarks>
internal sealed class RuleBook(JsonContract contract)
{
    private readonly ConcurrentDictionary<Type, TypeRules?> _rulesByType = [];

    /// <summary>Gives the rules of a type, or null if the serializer does not know the type.</summary>
    public TypeRules? RulesOf(Type type, ActionInfo action)
    {
        if (_rulesByType.TryGetValue(type, out TypeRules? known))
        {
            return known;
        }

        return _rulesByType.GetOrAdd(type, ReadType(type, action));
    }

    /// <summary>Reads the rules of an action's content, with those on the parameter that takes it.</summary>
    public MemberRules ReadContent(ActionInfo action)
    {
        // With several parameters there is no such parameter. Their rules are those of the content's members.
        ParameterInfo? parameter = action.ContentParameter;
        object[] attributes = parameter?.GetCustomAttributes(inherit: true) ?? [];
        Type type = action.ContentType!;
        return new MemberRules
        {
            JsonName = "",
            Name = parameter?.Name ?? "content",
            Type = type,
            Attributes = [.. attributes.OfType<ValidationAttribute>()],
            HasInnerRules = MayHaveRules(type, action),
            HasEnums = HasEnums(type),
        };
    }

    /// <summary>Whether a value declared as this type can break a rule. Other values are not looked at.</summary>
    public bool MayHaveRules(Type type, ActionInfo action) => MayHaveRules(type, action, seen: []);

    /// <summary>Checks the value of an enum against a rule.</summary>
    /// <returns>The members that the value should have been one of, or null if the value passes.</returns>
    public EnumInfo? CheckEnum(Enum value, Type declared, EnumRule rule)
    {
        if (rule == EnumRule.Any || (rule == EnumRule.MemberOrZero && IsZero(value)) || !HasEnums(declared))
        {
            return null;
        }

        EnumInfo? members = EnumInfo.Of(contract.Find(value.GetType()));
        bool isStray = members is { AllowsOnlyMembers: true } && !members.IsMember(value);
        return isStray ? members : null;
    }

    /// <summary>
    /// Whether a value declared as this type can hold an enum that must be checked. Reading JSON refuses a value that
    /// its enum does not have, unless the settings are lenient. A content that is sent in process is never read from
    /// JSON, so validation checks the same enums in its place.
    /// </summary>
    private bool HasEnums(Type type) => !contract.IsLenient && contract.EnumCheck.AppliesTo(type);

    private bool MayHaveRules(Type declared, ActionInfo action, HashSet<Type> seen)
    {
        // A type may contain itself. A second visit adds nothing, because the first visit finds all of its rules.
        Type type = JsonTypes.WithoutNullable(declared);
        bool isFirstVisit = seen.Add(type);
        if (!isFirstVisit)
        {
            return false;
        }

        // This throws for a type with no metadata, because letting the content pass unchecked would be worse.
        JsonTypeInfo info = contract.TypeInfo(declared, action);

        // For a nullable struct, the members to look at are those of the struct itself.
        if (contract.Options.TryGetTypeInfo(type, out JsonTypeInfo? withoutNullable))
        {
            info = withoutNullable;
        }

        if (
            type.IsAssignableTo(typeof(IValidatableObject))
            || type.IsDefined(typeof(ValidationAttribute), inherit: true)
        )
        {
            return true;
        }

        // "None" is a type that a converter reads whole. The last arm is for lists and dictionaries.
        return info.Kind switch
        {
            JsonTypeInfoKind.None => HeldValueMayHaveRules(info, action, seen),
            JsonTypeInfoKind.Object => MembersMayHaveRules(type, info, action, seen),
            _ => MayHaveRules(info.ElementType!, action, seen),
        };
    }

    /// <summary>Looks inside an optional or a union. Other types that a converter reads whole hold nothing.</summary>
    private bool HeldValueMayHaveRules(JsonTypeInfo info, ActionInfo action, HashSet<Type> seen) =>
        info.Converter switch
        {
            IOptionalConverter optional => MayHaveRules(optional.ValueType, action, seen),
            IUnionConverter union => union.Cases.Any(option => MayHaveRules(option.Type, action, seen)),
            _ => false,
        };

    private bool MembersMayHaveRules(Type type, JsonTypeInfo info, ActionInfo action, HashSet<Type> seen)
    {
        // The value may be of a derived class, with rules that cannot be seen from here.
        if (!type.IsSealed && !type.IsValueType)
        {
            return true;
        }

        foreach (JsonPropertyInfo property in info.Properties)
        {
            bool hasOwnRules = JsonMembers.Attributes(property).OfType<ValidationAttribute>().Any();
            if (hasOwnRules || (CanLookInside(property) && MayHaveRules(property.PropertyType, action, seen)))
            {
                return true;
            }
        }

        return false;
    }

    private TypeRules? ReadType(Type type, ActionInfo action)
    {
        if (!contract.Options.TryGetTypeInfo(type, out JsonTypeInfo? info))
        {
            return null;
        }

        ValidationAttribute[] attributes = [.. type.GetCustomAttributes<ValidationAttribute>(inherit: true)];
        MemberRules[] members = info
            .Properties.Select(property => ReadMember(property, info, action))
            .Where(member => member.HasRules || member.HasEnums)
            .ToArray();

        // Two properties can have one name in C#, if one hides the other with "new" and their JSON names differ.
        Dictionary<string, string> jsonNames = info
            .Properties.DistinctBy(JsonMembers.NameOf)
            .ToDictionary(JsonMembers.NameOf, property => property.Name);
        bool hasItems = info.Kind is JsonTypeInfoKind.Enumerable or JsonTypeInfoKind.Dictionary;
        Type? itemType = hasItems ? info.ElementType : null;
        UnionMembers? union = (info.Converter as CSharpUnionConverter)?.Members;
        return new TypeRules(attributes, members, jsonNames, itemType, info.KeyType, union);
    }

    private MemberRules ReadMember(JsonPropertyInfo property, JsonTypeInfo owner, ActionInfo action)
    {
        object[] attributes = JsonMembers.Attributes(property);

        // [Required] goes first (false sorts before true), because its failure ends the checks of the member.
        var requiredFirst = attributes.OfType<ValidationAttribute>().OrderBy(rule => rule is not RequiredAttribute);
        return new MemberRules
        {
            JsonName = property.Name,
            Name = JsonMembers.NameOf(property),
            Type = property.PropertyType,
            Attributes = [.. requiredFirst],
            HasInnerRules = CanLookInside(property) && MayHaveRules(property.PropertyType, action),
            HasEnums = property.Get is not null && EnumCheck.Covers(property, owner) && HasEnums(property.PropertyType),
            GetValue = property.Get ?? GetterByReflection(property),
            Display = attributes.OfType<DisplayAttribute>().FirstOrDefault(),
            MayBeAbsent = !property.IsRequired,
        };
    }

    // A member with a converter of its own may be of a type that has no metadata.
    private bool CanLookInside(JsonPropertyInfo property) =>
        property.Get is not null
        && (property.CustomConverter is null || contract.Options.TryGetTypeInfo(property.PropertyType, out _));

    // The serializer has no getter for a property that it ignores, but the property's attributes still count.
    private static Func<object, object?> GetterByReflection(JsonPropertyInfo property) =>
        owner => (property.AttributeProvider as PropertyInfo)?.GetValue(owner);

    private static bool IsZero(Enum value) => Convert.ToDecimal(value, CultureInfo.InvariantCulture) == 0;
}
