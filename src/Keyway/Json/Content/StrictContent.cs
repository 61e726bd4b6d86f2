using System.Reflection;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>Closes the ways by which the serializer would hand a handler a value that its types rule out.</summary>
internal static class StrictContent
{
    public static void Apply(JsonTypeInfo type)
    {
        foreach (JsonPropertyInfo property in type.Properties)
        {
            // RespectRequiredConstructorParameters would also demand the nullable ones, which senders usually omit.
            if (property.AssociatedParameter is { HasDefaultValue: false, IsMemberInitializer: false, IsNullable: false }
                && property is { Get: not null, IsExtensionData: false }
                && !IsOmittedWhenDefault(property))
            {
                property.IsRequired = true;

                // The serializer wants a setter on whatever is required, though it gives the value to the constructor.
                property.Set ??= static (_, _) => { };
            }

            if (property.Get is { } get && NullItemCheck.For(property.PropertyType, () => Nullability(property)) is { } check)
            {
                Action<object>? then = type.OnDeserialized;
                type.OnDeserialized = owner =>
                {
                    check.Run(get(owner), property.Name);
                    then?.Invoke(owner);
                };
            }
        }
    }

    /// <summary>What a writer with these options leaves out, a reader with them must accept.</summary>
    private static bool IsOmittedWhenDefault(JsonPropertyInfo property) =>
        property.PropertyType.IsValueType
        && (property.ShouldSerialize is not null || property.Options.DefaultIgnoreCondition == JsonIgnoreCondition.WhenWritingDefault);

    private static NullabilityInfo? Nullability(JsonPropertyInfo property) => property.AttributeProvider switch
    {
        PropertyInfo { CanWrite: false } when property.AssociatedParameter is null => null,
        PropertyInfo declared => new NullabilityInfoContext().Create(declared),
        FieldInfo declared => new NullabilityInfoContext().Create(declared),
        _ => null,
    };
}
