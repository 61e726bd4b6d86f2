using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>Reads and writes the value that a union holds, for a <see cref="Union"/> and a C# union alike.</summary>
internal static class UnionJson
{
    /// <summary>Reads the value as the chosen case, and gives the union that holds it.</summary>
    public static object Read(ref Utf8JsonReader reader, UnionCase chosen, JsonSerializerOptions options) =>
        chosen.CreateUnion(InnerValue.Read(ref reader, options.GetTypeInfo(chosen.Type)));

    public static JsonException NoneOfTheCases(Type union, IEnumerable<UnionCase> cases) =>
        new($"It is none of the cases of {TypeNames.Of(union)}: {string.Join("; ", cases)}.");

    /// <summary>Writes the value of one case.</summary>
    /// <param name="writer">The writer.</param>
    /// <param name="value">The value.</param>
    /// <param name="cases">The cases of the union.</param>
    /// <param name="options">The serializer's options.</param>
    /// <param name="readName">The value of the discriminator that was read, if the case has several.</param>
    public static void Write(
        Utf8JsonWriter writer,
        object value,
        UnionCase[] cases,
        JsonSerializerOptions options,
        string? readName = null
    )
    {
        if (value is UnknownCase unknown)
        {
            unknown.Json.WriteTo(writer);
            return;
        }

        UnionCase unionCase = CaseOf(value, cases);
        JsonTypeInfo info = options.GetTypeInfo(unionCase.Type);
        List<PresetField> presets = PresetsOf(unionCase, info, readName);
        if (presets is [])
        {
            JsonSerializer.Serialize(writer, value, info);
            return;
        }

        WriteWithPresets(writer, JsonSerializer.SerializeToElement(value, info), presets);
    }

    /// <summary>
    /// Finds the case of exactly the value's type, or else the first case of a base type or an interface.
    /// </summary>
    public static UnionCase CaseOf(object value, UnionCase[] cases)
    {
        UnionCase? exactCase = Array.Find(cases, candidate => candidate.Type == value.GetType());
        return exactCase ?? cases.First(candidate => candidate.Type.IsInstanceOfType(value));
    }

    /// <summary>The fields that tell the case, which are added if the case's own JSON lacks them.</summary>
    private static List<PresetField> PresetsOf(UnionCase unionCase, JsonTypeInfo info, string? readName)
    {
        List<PresetField> presets = [];
        foreach (UnionTagAttribute tag in unionCase.Tags.Where(tag => tag is { IsPreset: true, Values.Count: > 0 }))
        {
            presets.Add(new PresetField(tag.Field, tag.Values[0]));
        }

        if (unionCase.Discriminator is not { Values.Count: > 0 } discriminator)
        {
            return presets;
        }

        // Of the several values of an inner union, only the inner union can tell which is right.
        bool isNamedUnion = info.Converter is IUnionConverter && discriminator.Values.Count == 1;
        bool mayBeNamed = info.Kind == JsonTypeInfoKind.Object || isNamedUnion;
        bool isPresetByTag = presets.Exists(preset => preset.Name == discriminator.Field);
        if (mayBeNamed && !isPresetByTag && unionCase.DiscriminatorUse != DiscriminatorUse.OnlyRead)
        {
            presets.Insert(0, new PresetField(discriminator.Field, readName ?? discriminator.Values[0]));
        }

        return presets;
    }

    private static void WriteWithPresets(Utf8JsonWriter writer, JsonElement json, List<PresetField> presets)
    {
        if (json.ValueKind != JsonValueKind.Object)
        {
            json.WriteTo(writer);
            return;
        }

        writer.WriteStartObject();
        foreach (PresetField preset in presets.Where(preset => !json.TryGetProperty(preset.Name, out _)))
        {
            writer.WritePropertyName(preset.Name);
            TagValues.Write(writer, preset.Value);
        }

        foreach (JsonProperty property in json.EnumerateObject())
        {
            property.WriteTo(writer);
        }

        writer.WriteEndObject();
    }

    private readonly record struct PresetField(string Name, object Value);
}
