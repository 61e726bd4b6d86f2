using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Serialization;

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
        UnionCase chosen = ChooseCase(reader, options) ?? throw UnionJson.NoneOfTheCases(typeof(TUnion), _cases);
        return (TUnion)UnionJson.Read(ref reader, chosen, options);
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, TUnion value, JsonSerializerOptions options) =>
        UnionJson.Write(writer, value.Value, _cases, options);

    // The reader is passed as a copy, so the caller's reader stays at the start of the value.
    private UnionCase? ChooseCase(Utf8JsonReader lookahead, JsonSerializerOptions options)
    {
        using var document = JsonDocument.ParseValue(ref lookahead);
        return UnionFit.Choose(_cases, document.RootElement, options);
    }
}
