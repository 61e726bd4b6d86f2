using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>What the serializer's metadata tells of a member's declaration. It is there under Native AOT too.</summary>
internal static class JsonMembers
{
    public static string NameOf(JsonPropertyInfo property) => (property.AttributeProvider as MemberInfo)?.Name ?? property.Name;

    // An attribute on a record's positional member lands on the constructor's parameter.
    public static object[] Attributes(JsonPropertyInfo property) =>
    [
        .. property.AttributeProvider is MemberInfo member ? Attribute.GetCustomAttributes(member, inherit: true) : [],
        .. Parameter(property)?.GetCustomAttributes(inherit: true) ?? [],
    ];

    // The serializer fills a struct through its setters, and so does not know its constructor.
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "A constructor that was trimmed has no attributes to read.")]
    public static ParameterInfo? StructParameter(JsonPropertyInfo property) =>
        property is { DeclaringType.IsValueType: true, AssociatedParameter: null } && property.DeclaringType.GetConstructors() is [var only]
            ? Array.Find(only.GetParameters(), parameter => NameOf(property).Equals(parameter.Name, StringComparison.OrdinalIgnoreCase))
            : null;

    private static ICustomAttributeProvider? Parameter(JsonPropertyInfo property) =>
        property.AssociatedParameter is { IsMemberInitializer: false } parameter ? parameter.AttributeProvider : StructParameter(property);
}
