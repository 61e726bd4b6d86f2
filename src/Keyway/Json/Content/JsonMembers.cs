using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>What the serializer's metadata tells of a member's declaration. It is there under Native AOT too.</summary>
internal static class JsonMembers
{
    public static string NameOf(JsonPropertyInfo property) =>
        (property.AttributeProvider as MemberInfo)?.Name ?? property.Name;

    /// <summary>Whether the member is written as a field of its own.</summary>
    public static bool IsWritten(JsonPropertyInfo property) => property is { Get: not null, IsExtensionData: false };

    /// <summary>Whether the member is written, and is also read back.</summary>
    public static bool RoundTrips(JsonPropertyInfo property) =>
        IsWritten(property) && (property.Set is not null || property.AssociatedParameter is not null);

    /// <summary>Whether the serializer reads the member's field: into a setter, a constructor, or the object that is already there.</summary>
    public static bool IsRead(JsonPropertyInfo property, JsonTypeInfo owner) =>
        !property.IsExtensionData
        && (
            property.Set is not null
            || property.AssociatedParameter is not null
            || (
                !property.PropertyType.IsValueType
                && (
                    property.ObjectCreationHandling
                    ?? owner.PreferredPropertyObjectCreationHandling
                    ?? owner.Options.PreferredObjectCreationHandling
                ) == JsonObjectCreationHandling.Populate
            )
        );

    public static NullabilityInfo? Nullability(JsonPropertyInfo property) =>
        property.AttributeProvider switch
        {
            PropertyInfo declared => new NullabilityInfoContext().Create(declared),
            FieldInfo declared => new NullabilityInfoContext().Create(declared),
            _ => null,
        };

    // An attribute on a record's positional member lands on a constructor's parameter, and that constructor need not be
    // the one that the serializer calls: it may be a base record's, or a struct's.
    public static object[] Attributes(JsonPropertyInfo property) =>
        property.AttributeProvider is not MemberInfo member
            ? []
            :
            [
                .. Attribute.GetCustomAttributes(member, inherit: true),
                .. Parameters(property, member.DeclaringType)
                    .Append(property.AssociatedParameter?.AttributeProvider as ParameterInfo)
                    .OfType<ParameterInfo>()
                    .DistinctBy(parameter => (parameter.Member, parameter.Position))
                    .SelectMany(parameter => parameter.GetCustomAttributes(inherit: true)),
            ];

    /// <summary>The constructor parameters of a type that have the member's name.</summary>
    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2070",
        Justification = "Generated metadata keeps the constructors that it knows. One that was trimmed has no attributes to read."
    )]
    public static IEnumerable<ParameterInfo> Parameters(JsonPropertyInfo property, Type? type) =>
        (type?.GetConstructors(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic) ?? [])
            .SelectMany(constructor => constructor.GetParameters())
            .Where(parameter => NameOf(property).Equals(parameter.Name, StringComparison.OrdinalIgnoreCase));
}
