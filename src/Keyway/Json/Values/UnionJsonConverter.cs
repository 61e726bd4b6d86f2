using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>Converts a <see cref="Union"/>. It reads the case that the discriminator names, or else the one that the JSON fits best.</summary>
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
        Utf8JsonReader ahead = reader;
        UnionCase? chosen;
        using (var document = JsonDocument.ParseValue(ref ahead))
        {
            chosen = UnionFit.Choose(_cases, document.RootElement, options);
        }

        return chosen is null
            ? throw new JsonException(
                $"It is none of the cases of {TypeNames.Of(typeof(TUnion))}: {string.Join("; ", _cases.AsEnumerable())}."
            )
            : (TUnion)chosen.Create(InnerValue.Read(ref reader, options.GetTypeInfo(chosen.Type))!);
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, TUnion value, JsonSerializerOptions options)
    {
        UnionCase own = Array.Find(_cases, candidate => candidate.Type == value.Value.GetType())
            ?? _cases.First(candidate => candidate.Type.IsInstanceOfType(value.Value));
        JsonTypeInfo info = options.GetTypeInfo(own.Type);
        if (own.Discriminator is not { Values: [var tag, ..] } discriminator || info.Kind != JsonTypeInfoKind.Object)
        {
            JsonSerializer.Serialize(writer, value.Value, info);
            return;
        }

        JsonElement json = JsonSerializer.SerializeToElement(value.Value, info);
        writer.WriteStartObject();
        if (!json.TryGetProperty(discriminator.Field, out _))
        {
            writer.WriteString(discriminator.Field, tag);
        }

        foreach (JsonProperty property in json.EnumerateObject())
        {
            property.WriteTo(writer);
        }

        writer.WriteEndObject();
    }
}

internal interface IUnionConverter
{
    UnionCase[] Cases { get; }
}

internal sealed class UnionCase(ConstructorInfo constructor)
{
    private readonly ConstructorInvoker _invoker = ConstructorInvoker.Create(constructor);

    public Type Type { get; } = constructor.GetParameters()[0].ParameterType;

    public DiscriminatorAttribute? Discriminator { get; } = constructor.GetCustomAttribute<DiscriminatorAttribute>();

    public object Create(object value) => _invoker.Invoke(value);

    public override string ToString() =>
        TypeNames.Of(Type)
        + (Discriminator is { } tag ? $", whose {tag.Field} is {string.Join(" or ", tag.Values)}" : "");
}
