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

    public static void Write(Utf8JsonWriter writer, object value, UnionCase[] cases, JsonSerializerOptions options)
    {
        UnionCase unionCase = CaseOf(value, cases);
        JsonTypeInfo info = options.GetTypeInfo(unionCase.Type);
        bool mayBeNamed =
            info.Kind == JsonTypeInfoKind.Object && unionCase.DiscriminatorUse != DiscriminatorUse.OnlyRead;
        if (mayBeNamed && unionCase.Discriminator is { Values.Count: > 0 } discriminator)
        {
            WriteWithDiscriminator(writer, JsonSerializer.SerializeToElement(value, info), discriminator);
        }
        else
        {
            JsonSerializer.Serialize(writer, value, info);
        }
    }

    /// <summary>
    /// Finds the case of exactly the value's type, or else the first case of a base type or an interface.
    /// </summary>
    public static UnionCase CaseOf(object value, UnionCase[] cases)
    {
        UnionCase? exactCase = Array.Find(cases, candidate => candidate.Type == value.GetType());
        return exactCase ?? cases.First(candidate => candidate.Type.IsInstanceOfType(value));
    }

    /// <summary>Writes an object, and puts the discriminator first if the object has no such field.</summary>
    private static void WriteWithDiscriminator(
        Utf8JsonWriter writer,
        JsonElement json,
        DiscriminatorAttribute discriminator
    )
    {
        writer.WriteStartObject();
        if (!json.TryGetProperty(discriminator.Field, out _))
        {
            writer.WriteString(discriminator.Field, discriminator.Values[0]);
        }

        foreach (JsonProperty property in json.EnumerateObject())
        {
            property.WriteTo(writer);
        }

        writer.WriteEndObject();
    }
}
