using System.Reflection;
using System.Runtime.CompilerServices;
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
            if (
                JsonMembers.IsWritten(property)
                && IsDemandedByConstructor(type, property)
                && !IsOmittedWhenDefault(property)
            )
            {
                property.IsRequired = true;

                // The serializer wants a setter on whatever is required, though it gives the value to the constructor.
                property.Set ??= static (_, _) => { };
            }

            if (
                property.Get is { } get
                && NullItemCheck.For(property.PropertyType, () => Nullability(property)) is { } check
            )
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

    /// <summary>The opposite, for senders that do not keep to their own documents.</summary>
    public static void Relax(JsonTypeInfo type)
    {
        foreach (JsonPropertyInfo property in type.Properties)
        {
            property.IsRequired = false;
        }
    }

    /// <summary>A tuple's items are fields, and the serializer would drop them in silence.</summary>
    public static void RefuseEmptyTuples(JsonTypeInfo type)
    {
        if (
            type is { Kind: JsonTypeInfoKind.Object, Properties.Count: 0, Type.IsGenericType: true }
            && type.Type.IsAssignableTo(typeof(ITuple))
        )
        {
            throw new InvalidOperationException(
                $"These serializer options would write {TypeNames.Of(type.Type)} as {{}}. Set IncludeFields, or use a record."
            );
        }
    }

    // RespectRequiredConstructorParameters would also demand the nullable ones, which senders usually omit.
    private static bool IsDemandedByConstructor(JsonTypeInfo type, JsonPropertyInfo property) =>
        property.AssociatedParameter is { } parameter
            ? parameter is { HasDefaultValue: false, IsMemberInitializer: false, IsNullable: false }
            : type.Type.IsValueType
                && property.Set is not null
                && (!property.IsSetNullable || type.Type.IsAssignableTo(typeof(ITuple)))
                && JsonMembers.Parameters(property, type.Type).ToList() is [{ IsOptional: false }];

    /// <summary>What a writer with these options leaves out, a reader with them must accept.</summary>
    private static bool IsOmittedWhenDefault(JsonPropertyInfo property) =>
        property.PropertyType.IsValueType
        && (
            property.AttributeProvider?.GetCustomAttributes(typeof(JsonIgnoreAttribute), inherit: false)
                is [JsonIgnoreAttribute own]
                ? own.Condition
                : property.Options.DefaultIgnoreCondition
        ) == JsonIgnoreCondition.WhenWritingDefault;

    private static NullabilityInfo? Nullability(JsonPropertyInfo property) =>
        property is { AttributeProvider: PropertyInfo { CanWrite: false }, AssociatedParameter: null }
            ? null
            : JsonMembers.Nullability(property);
}
