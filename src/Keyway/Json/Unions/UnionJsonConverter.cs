using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>
/// Converts a <see cref="Union"/>. It reads the case whose <see cref="DiscriminatorAttribute"/> matches a field of the
/// JSON, or else the case that the JSON fits best.
/// </summary>
/// <typeparam name="TUnion">The union.</typeparam>
public sealed class UnionJsonConverter<
    [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] TUnion
> : JsonConverter<TUnion>, IUnionConverter
    where TUnion : Union
{
    private readonly UnionCase[] _cases =
    [
        .. typeof(TUnion)
            .GetConstructors()
            .Where(constructor => constructor.GetParameters().Length == 1)
            .Select(constructor => new UnionCase(constructor)),
    ];

    UnionCase[] IUnionConverter.Cases => _cases;

    /// <inheritdoc/>
    public override TUnion Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (ChooseCase(reader, options) is not { } chosen)
        {
            string cases = string.Join("; ", _cases.AsEnumerable());
            throw new JsonException($"It is none of the cases of {TypeNames.Of(typeof(TUnion))}: {cases}.");
        }

        object value = InnerValue.Read(ref reader, options.GetTypeInfo(chosen.Type))!;
        return (TUnion)chosen.CreateUnion(value);
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, TUnion value, JsonSerializerOptions options)
    {
        UnionCase unionCase = CaseOf(value.Value);
        JsonTypeInfo info = options.GetTypeInfo(unionCase.Type);
        if (unionCase.Discriminator is { Values.Count: > 0 } discriminator && info.Kind == JsonTypeInfoKind.Object)
        {
            WriteWithDiscriminator(writer, JsonSerializer.SerializeToElement(value.Value, info), discriminator);
        }
        else
        {
            JsonSerializer.Serialize(writer, value.Value, info);
        }
    }

    // The reader is passed as a copy, so the caller's reader stays at the start of the value.
    private UnionCase? ChooseCase(Utf8JsonReader lookahead, JsonSerializerOptions options)
    {
        using var document = JsonDocument.ParseValue(ref lookahead);
        return UnionFit.Choose(_cases, document.RootElement, options);
    }

    /// <summary>
    /// Finds the case of exactly the value's type, or else the first case of a base type or an interface.
    /// </summary>
    private UnionCase CaseOf(object value)
    {
        UnionCase? exactCase = Array.Find(_cases, candidate => candidate.Type == value.GetType());
        return exactCase ?? _cases.First(candidate => candidate.Type.IsInstanceOfType(value));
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
