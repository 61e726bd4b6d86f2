using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>
/// Changes the serializer's metadata, so that it cannot hand a handler a value that the handler's types rule out.
/// <see cref="JsonContract"/> adds its methods as modifiers, and the serializer runs them once for each type.
/// </summary>
internal static class StrictContent
{
    /// <summary>Requires the fields that a constructor needs, and refuses null items in collections.</summary>
    public static void Apply(JsonTypeInfo type)
    {
        foreach (JsonPropertyInfo property in type.Properties)
        {
            RequireIfConstructorNeedsIt(type, property);
            RefuseNullItems(type, property);
        }

        CSharpUnionChecks.RefuseEmptyMembers(type);
    }

    /// <summary>Makes every field optional, for senders that omit fields which their own API calls required.</summary>
    public static void Relax(JsonTypeInfo type)
    {
        foreach (JsonPropertyInfo property in type.Properties)
        {
            property.IsRequired = false;
        }
    }

    /// <summary>
    /// Throws for a tuple that would be written as <c>{}</c>. A tuple's items are C# fields, which the serializer
    /// silently drops unless IncludeFields is set.
    /// </summary>
    public static void RefuseEmptyTuples(JsonTypeInfo type)
    {
        bool isWrittenAsEmptyObject = type is { Kind: JsonTypeInfoKind.Object, Properties.Count: 0 };
        if (isWrittenAsEmptyObject && type.Type.IsGenericType && IsTuple(type))
        {
            throw new InvalidOperationException(
                $"These serializer options would write {TypeNames.Of(type.Type)} as {{}}. "
                    + "Set IncludeFields, or use a record."
            );
        }
    }

    // The serializer's RespectRequiredConstructorParameters would also require the nullable parameters, which senders
    // usually omit.
    private static void RequireIfConstructorNeedsIt(JsonTypeInfo type, JsonPropertyInfo property)
    {
        // A property that is never serialized, such as one with [JsonIgnore], is never sent, so it cannot be required.
        bool isSerialized = JsonMembers.IsWritten(property);
        if (!isSerialized || !IsNeededByConstructor(type, property))
        {
            return;
        }

        // With WhenWritingDefault, the serializer leaves out a field whose value is 0 or false. It must be able to read
        // its own JSON back, so such a field cannot be required.
        if (IsOmittedWhenDefault(property))
        {
            return;
        }

        property.IsRequired = true;

        // The serializer wants a setter on whatever is required, though it gives the value to the constructor.
        property.Set ??= static (_, _) => { };
    }

    private static bool IsNeededByConstructor(JsonTypeInfo type, JsonPropertyInfo property)
    {
        if (property.AssociatedParameter is { } parameter)
        {
            return parameter is { HasDefaultValue: false, IsMemberInitializer: false, IsNullable: false };
        }

        // The serializer fills a struct through its setters and does not call its constructor, so it links no parameter
        // to the property. The parameter is looked up by name below.
        bool isSetOnStruct = type.Type.IsValueType && property.Set is not null;
        if (!isSetOnStruct)
        {
            return false;
        }

        // A nullable property is optional. A tuple's items look nullable only because they are generic, so they are
        // required all the same.
        if (property.IsSetNullable && !IsTuple(type))
        {
            return false;
        }

        ParameterInfo[] parameters = [.. JsonMembers.ConstructorParameters(property, type.Type)];
        return parameters.Length == 1 && !parameters[0].IsOptional;
    }

    public static bool IsOmittedWhenDefault(JsonPropertyInfo property) =>
        property.PropertyType.IsValueType && IgnoreConditionOf(property) == JsonIgnoreCondition.WhenWritingDefault;

    private static JsonIgnoreCondition IgnoreConditionOf(JsonPropertyInfo property)
    {
        object[]? found = property.AttributeProvider?.GetCustomAttributes(typeof(JsonIgnoreAttribute), inherit: false);
        return found is [JsonIgnoreAttribute own] ? own.Condition : property.Options.DefaultIgnoreCondition;
    }

    /// <summary>
    /// Adds a check for null items in the property's collection. The check runs after the object that has the property
    /// is read, and before that object's own <c>OnDeserialized</c> callback.
    /// </summary>
    private static void RefuseNullItems(JsonTypeInfo type, JsonPropertyInfo property)
    {
        if (property.Get is not { } getValue)
        {
            return;
        }

        if (NullItemCheck.For(property.PropertyType, () => NullabilityIfRead(property)) is not { } check)
        {
            return;
        }

        Action<object>? earlierCallback = type.OnDeserialized;
        type.OnDeserialized = owner =>
        {
            check.Run(getValue(owner), property.Name);
            earlierCallback?.Invoke(owner);
        };
    }

    // A property with no setter and no constructor parameter does not get its value from the JSON.
    private static NullabilityInfo? NullabilityIfRead(JsonPropertyInfo property)
    {
        bool hasNoSetter = property.AttributeProvider is PropertyInfo { CanWrite: false };
        return hasNoSetter && property.AssociatedParameter is null ? null : JsonMembers.Nullability(property);
    }

    private static bool IsTuple(JsonTypeInfo type) => type.Type.IsAssignableTo(typeof(ITuple));
}
