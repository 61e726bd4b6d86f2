using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>
/// Names the cases of a C# union in a "$type" field. A union declaration has no constructor on which a user could put
/// a <see cref="DiscriminatorAttribute"/>, and without one a <c>Duck(int Eggs)</c> would come back as a
/// <c>Hen(int Eggs)</c>.
/// </summary>
internal static class CaseNames
{
    public const string Field = "$type";

    /// <summary>The type's name, without its type arguments.</summary>
    public static string Of(Type type) => type.Name.Split('`')[0];

    /// <summary>Gives each case that is a plain object its name as a discriminator.</summary>
    public static UnionCase[] AddTo(UnionCase[] cases, JsonSerializerOptions options)
    {
        JsonTypeInfo[] objects = [.. cases.SelectMany(held => ObjectTypesOf(held.Type, options))];
        return [.. cases.Select(held => WithName(held, options.GetTypeInfo(held.Type), objects))];
    }

    private static UnionCase WithName(UnionCase held, JsonTypeInfo info, JsonTypeInfo[] objects)
    {
        // A base type's cases are written with a discriminator. So an object that has none is rather another case.
        if (info.PolymorphismOptions is not null)
        {
            return held with { Rank = int.MaxValue };
        }

        if (info.Kind != JsonTypeInfoKind.Object || held.Discriminator is not null || HasField(info, Field))
        {
            return held;
        }

        bool hasLookAlike = Array.Exists(objects, other => other != info && CanBeConfused(info, other));
        return held with
        {
            Discriminator = new DiscriminatorAttribute(Field, Of(held.Type)),
            DiscriminatorUse = hasLookAlike ? DiscriminatorUse.Needed : DiscriminatorUse.OnlyRead,

            // Lenient settings require no field, so {"name": "Tom"} also fits a case that has further fields.
            Rank = info.Properties.Count,
        };
    }

    /// <summary>The object types that a case can be, if it is one or is itself a union.</summary>
    private static IEnumerable<JsonTypeInfo> ObjectTypesOf(Type type, JsonSerializerOptions options)
    {
        JsonTypeInfo info = options.GetTypeInfo(type);
        if (info.Converter is IUnionConverter union)
        {
            return union.Cases.SelectMany(held => ObjectTypesOf(held.Type, options));
        }

        return info is { Kind: JsonTypeInfoKind.Object, PolymorphismOptions: null } ? [info] : [];
    }

    /// <summary>Whether an object can have all the fields that either type needs, and none that either lacks.</summary>
    private static bool CanBeConfused(JsonTypeInfo first, JsonTypeInfo second) =>
        HasAllNeededFields(first, of: second) && HasAllNeededFields(second, of: first);

    private static bool HasAllNeededFields(JsonTypeInfo type, JsonTypeInfo of) =>
        of.Properties.Where(IsNeeded).All(property => HasField(type, property.Name));

    // The constructor is asked too, so that lenient settings write the same JSON as strict ones.
    private static bool IsNeeded(JsonPropertyInfo property)
    {
        bool isAlwaysWritten = JsonMembers.IsWritten(property) && !StrictContent.IsOmittedWhenDefault(property);
        bool hasNoDefault =
            property.AssociatedParameter is { HasDefaultValue: false, IsMemberInitializer: false, IsNullable: false };
        return property.IsRequired || (isAlwaysWritten && hasNoDefault);
    }

    private static bool HasField(JsonTypeInfo type, string name) =>
        type.Properties.Any(property => property.Name.Equals(name, JsonMembers.NameComparison(type.Options)));
}
