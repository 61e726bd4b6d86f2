using System.Text.Json.Serialization.Metadata;

namespace Keyway.Http;

/// <summary>
/// Answers questions about the type of a value that travels as text, in a route, a query, a header or a form. The text
/// <c>3,4</c> does not show whether it is a string or a list, so the serializer's metadata has to tell. Every method
/// looks through nullables, optionals and unions, and accepts null, which stands for an unknown type.
/// </summary>
internal static class TextValueTypes
{
    /// <summary>The types that a value can have: the cases of a union, or else the one type itself.</summary>
    public static IEnumerable<JsonTypeInfo> CasesOf(JsonTypeInfo? info)
    {
        if (info is null)
        {
            return [];
        }

        // Strings skip the look-up below, which fails if the serializer's options have no metadata for strings. A
        // string can come here even with such options, because an undeclared field of a form counts as a string.
        if (info.Type == typeof(string))
        {
            return [info];
        }

        JsonTypeInfo unwrapped = InnerValue.InfoOf(info.Type, info.Options);
        if (unwrapped.Converter is IUnionConverter union)
        {
            return union.Cases.SelectMany(unionCase => CasesOf(info.Options.GetTypeInfo(unionCase.Type)));
        }

        return [unwrapped];
    }

    /// <summary>The type of a list's items, or null if the value cannot be a list.</summary>
    public static JsonTypeInfo? ItemTypeOf(JsonTypeInfo? info)
    {
        JsonTypeInfo? list = CasesOf(info).FirstOrDefault(type => type.Kind == JsonTypeInfoKind.Enumerable);
        return list?.Options.GetTypeInfo(list.ElementType!);
    }

    /// <summary>The type of an object's property or a dictionary's entry, or null if there is no such member.</summary>
    public static JsonTypeInfo? MemberTypeOf(JsonTypeInfo? info, string name)
    {
        foreach (JsonTypeInfo owner in CasesOf(info))
        {
            bool isDictionary = owner.Kind == JsonTypeInfoKind.Dictionary;
            Type? memberType = isDictionary ? owner.ElementType : PropertyOf(owner, name)?.PropertyType;
            if (memberType is not null)
            {
                return info!.Options.GetTypeInfo(memberType);
            }
        }

        return null;
    }

    /// <summary>An object's property with this name in JSON, or null if there is none.</summary>
    public static JsonPropertyInfo? FindProperty(JsonTypeInfo? info, string name) =>
        CasesOf(info).SelectMany(type => type.Properties).FirstOrDefault(property => property.Name == name);

    /// <summary>Whether the value is always a list.</summary>
    public static bool IsList(JsonTypeInfo? info) => AllCases(info, type => type.Kind == JsonTypeInfoKind.Enumerable);

    /// <summary>Whether the value is always an object or a dictionary.</summary>
    public static bool IsObject(JsonTypeInfo? info) =>
        AllCases(info, type => type.Kind is JsonTypeInfoKind.Object or JsonTypeInfoKind.Dictionary);

    /// <summary>Whether the value can be a file, or a list of files.</summary>
    public static bool MayBeFile(JsonTypeInfo? info) =>
        MayBeStreamed(info) || CasesAndTheirItems(info).Any(type => type.Type == typeof(FileData));

    /// <summary>Whether the value can be a streamed file, or a list of those.</summary>
    public static bool MayBeStreamed(JsonTypeInfo? info) => CasesAndTheirItems(info).Any(StreamedFileJson.IsStreamed);

    /// <summary>Whether the value can be a scalar such as a string or a number, or a list of scalars.</summary>
    public static bool MayBeScalar(JsonTypeInfo? info) =>
        CasesAndTheirItems(info).Any(type => type.Kind == JsonTypeInfoKind.None && !StreamedFileJson.IsStreamed(type));

    private static JsonPropertyInfo? PropertyOf(JsonTypeInfo owner, string name) =>
        owner.Properties.FirstOrDefault(property => property.Name == name);

    private static IEnumerable<JsonTypeInfo> CasesAndTheirItems(JsonTypeInfo? info) =>
        CasesOf(info).Concat(CasesOf(ItemTypeOf(info)));

    private static bool AllCases(JsonTypeInfo? info, Func<JsonTypeInfo, bool> test) =>
        info is not null && CasesOf(info).All(test);
}
