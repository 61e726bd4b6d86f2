using System.Text.Json.Serialization.Metadata;

namespace Keyway.Http;

/// <summary>Text has no types of its own, so the content's metadata says what it stands for. Null is a type that nothing is known of.</summary>
internal static class TextTypes
{
    /// <summary>The type itself, or the cases of a union.</summary>
    public static IEnumerable<JsonTypeInfo> Cases(JsonTypeInfo? info) =>
        info is null ? []
        : info.Type == typeof(string) ? [info]
        : InnerValue.InfoOf(info.Type, info.Options) is var plain && plain.Converter is IUnionConverter union
            ? union.Cases.SelectMany(option => Cases(info.Options.GetTypeInfo(option.Type)))
        : [plain];

    public static JsonTypeInfo? Item(JsonTypeInfo? info) =>
        Cases(info).FirstOrDefault(option => option.Kind == JsonTypeInfoKind.Enumerable) is { } list
            ? list.Options.GetTypeInfo(list.ElementType!)
            : null;

    public static JsonTypeInfo? Member(JsonTypeInfo? info, string name) =>
        Cases(info)
            .Select(option =>
                option.Kind == JsonTypeInfoKind.Dictionary
                    ? option.ElementType
                    : option.Properties.FirstOrDefault(property => property.Name == name)?.PropertyType
            )
            .FirstOrDefault(type => type is not null)
            is { } found
            ? info!.Options.GetTypeInfo(found)
            : null;

    public static JsonPropertyInfo? Property(JsonTypeInfo? info, string name) =>
        Cases(info).SelectMany(option => option.Properties).FirstOrDefault(property => property.Name == name);

    public static bool IsList(JsonTypeInfo? info) => All(info, option => option.Kind == JsonTypeInfoKind.Enumerable);

    public static bool IsObject(JsonTypeInfo? info) =>
        All(info, option => option.Kind is JsonTypeInfoKind.Object or JsonTypeInfoKind.Dictionary);

    /// <summary>Whether it can be a file, or a list of them.</summary>
    public static bool MayBeFile(JsonTypeInfo? info) =>
        Cases(info).Concat(Cases(Item(info))).Any(option => option.Type == typeof(FileData));

    public static bool MayBeText(JsonTypeInfo? info) =>
        Cases(info).Concat(Cases(Item(info))).Any(option => option.Kind == JsonTypeInfoKind.None);

    private static bool All(JsonTypeInfo? info, Func<JsonTypeInfo, bool> test) =>
        info is not null && Cases(info).All(test);
}
