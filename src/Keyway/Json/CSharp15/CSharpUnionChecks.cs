using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>
/// Modifiers of the serializer's metadata, which refuse a C# union that cannot travel and one that would arrive empty.
/// </summary>
internal static class CSharpUnionChecks
{
    /// <summary>Throws for a union that is among its own cases, or has a case that the resolver does not know.</summary>
    public static void RefuseUnusable(JsonTypeInfo type, IJsonTypeInfoResolver resolver)
    {
        if (type.Converter is not CSharpUnionConverter union)
        {
            return;
        }

        RefuseCycle(JsonTypes.WithoutNullable(type.Type), union.Members, unionsAround: []);
        foreach (UnionCase held in union.Members.Cases)
        {
            if (resolver.GetTypeInfo(held.Type, type.Options) is null)
            {
                throw UnusableTypeException.ForUnlistedCase(type.Type, held.Type);
            }
        }
    }

    /// <summary>
    /// Refuses an object that leaves a union's property empty. A union is a struct, so the compiler does not warn of a
    /// property that is neither required nor nullable, as it would for a class.
    /// </summary>
    public static void RefuseEmptyMembers(JsonTypeInfo type)
    {
        foreach (JsonPropertyInfo property in type.Properties.Where(MayBeLeftEmpty))
        {
            Action<object>? earlierCallback = type.OnDeserialized;
            type.OnDeserialized = owner =>
            {
                ThrowIfEmpty(property, owner);
                earlierCallback?.Invoke(owner);
            };
        }
    }

    // Reading such a union would go from case to case without end.
    private static void RefuseCycle(Type union, UnionMembers members, Type[] unionsAround)
    {
        Type[] path = [.. unionsAround, union];
        foreach (Type held in members.Cases.Select(held => held.Type).Where(CSharpUnionConverter.Converts))
        {
            if (path.Contains(held))
            {
                string reason = $"{TypeNames.Of(held)} is among its own cases. Wrap that case in a record.";
                throw new UnusableTypeException(path[0], reason);
            }

            RefuseCycle(held, new UnionMembers(held), path);
        }
    }

    private static bool MayBeLeftEmpty(JsonPropertyInfo property)
    {
        if (property is not { PropertyType.IsValueType: true, IsRequired: false, CustomConverter: null })
        {
            return false;
        }

        // A parameter with a default, and a property that is left out when empty, are meant to be optional.
        return CompilerMarks.IsUnion(property.PropertyType)
            && JsonMembers.RoundTrips(property)
            && property.AssociatedParameter is null or { IsMemberInitializer: true }
            && !StrictContent.IsOmittedWhenDefault(property);
    }

    private static void ThrowIfEmpty(JsonPropertyInfo property, object owner)
    {
        CSharpUnionConverter? union = CSharpUnionConverter.Of(property.PropertyType, property.Options);
        if (union is { NullCase: null } && union.Members.ValueOf(property.Get!(owner)!) is null)
        {
            throw new JsonException($"Its field \"{property.Name}\" is missing.");
        }
    }
}
