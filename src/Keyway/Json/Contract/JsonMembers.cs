using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>
/// Answers questions about a property or a field, starting from the serializer's metadata for it. Unlike plain
/// reflection, that metadata is there under Native AOT too.
/// </summary>
internal static class JsonMembers
{
    private const BindingFlags AnyInstanceMember = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    /// <summary>Gives the member's name in C#, which may differ from its name in JSON.</summary>
    public static string NameOf(JsonPropertyInfo property) =>
        (property.AttributeProvider as MemberInfo)?.Name ?? property.Name;

    /// <summary>Tells how the serializer matches the name of a field in JSON to a member.</summary>
    public static StringComparison NameComparison(JsonSerializerOptions options) =>
        options.PropertyNameCaseInsensitive ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal;

    /// <inheritdoc cref="NameComparison"/>
    public static StringComparer NameComparer(JsonSerializerOptions options) =>
        StringComparer.FromComparison(NameComparison(options));

    /// <summary>
    /// Whether the serializer writes the member to JSON as a field of its own. It does not if the member has no getter
    /// or is marked [JsonExtensionData].
    /// </summary>
    public static bool IsWritten(JsonPropertyInfo property) => property is { Get: not null, IsExtensionData: false };

    /// <summary>Whether the member is written, and is also read back.</summary>
    public static bool RoundTrips(JsonPropertyInfo property) => IsWritten(property) && CanBeGivenValue(property);

    /// <summary>
    /// Whether the serializer reads the member's field: into a setter, a constructor, or an object that is already
    /// there.
    /// </summary>
    public static bool IsRead(JsonPropertyInfo property, JsonTypeInfo owner) =>
        !property.IsExtensionData && (CanBeGivenValue(property) || IsFilledInPlace(property, owner));

    /// <summary>Gives the nullable annotations of the member's type, or null if its declaration is not known.</summary>
    public static NullabilityInfo? Nullability(JsonPropertyInfo property) =>
        property.AttributeProvider switch
        {
            PropertyInfo declared => new NullabilityInfoContext().Create(declared),
            FieldInfo declared => new NullabilityInfoContext().Create(declared),
            _ => null,
        };

    /// <summary>Gives the attributes of the member, and then those of the constructor parameters for it.</summary>
    public static object[] Attributes(JsonPropertyInfo property)
    {
        if (property.AttributeProvider is not MemberInfo member)
        {
            return [];
        }

        // An attribute on a record's positional member lands on a constructor's parameter. That constructor need not be
        // the one that the serializer calls: it may be a base record's, or a struct's.
        var parameterForSerializer = property.AssociatedParameter?.AttributeProvider as ParameterInfo;

        // The serializer's parameter is usually among those found by name. DistinctBy keeps it from counting twice.
        IEnumerable<object> onParameters = ConstructorParameters(property, member.DeclaringType)
            .Append(parameterForSerializer)
            .OfType<ParameterInfo>()
            .DistinctBy(parameter => (parameter.Member, parameter.Position))
            .SelectMany(parameter => parameter.GetCustomAttributes(inherit: true));
        return [.. Attribute.GetCustomAttributes(member, inherit: true), .. onParameters];
    }

    /// <summary>Gives the parameters that have the member's name, among all the constructors of a type.</summary>
    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2070",
        Justification = "Generated metadata keeps the constructors that it knows. A trimmed one has nothing to read."
    )]
    public static IEnumerable<ParameterInfo> ConstructorParameters(JsonPropertyInfo property, Type? type)
    {
        string name = NameOf(property);
        ConstructorInfo[] constructors = type?.GetConstructors(AnyInstanceMember) ?? [];
        return constructors
            .SelectMany(constructor => constructor.GetParameters())
            .Where(parameter => name.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase));
    }

    private static bool CanBeGivenValue(JsonPropertyInfo property) =>
        property.Set is not null || property.AssociatedParameter is not null;

    private static bool IsFilledInPlace(JsonPropertyInfo property, JsonTypeInfo owner)
    {
        // The narrowest setting wins: that of the property, then that of the type that has it, then that of the
        // options.
        JsonObjectCreationHandling handling = property.ObjectCreationHandling
            ?? owner.PreferredPropertyObjectCreationHandling
            ?? owner.Options.PreferredObjectCreationHandling;
        return handling == JsonObjectCreationHandling.Populate && !property.PropertyType.IsValueType;
    }
}
