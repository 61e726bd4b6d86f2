using System.Buffers;
using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>
/// Converts a <see cref="Union"/>. It reads the case whose <see cref="DiscriminatorAttribute"/> matches a field of the
/// JSON, or else the case that the JSON fits best. It never reads a case that a <see cref="UnionTagAttribute"/> or a
/// constant rules out.
/// </summary>
/// <typeparam name="TUnion">The union.</typeparam>
public sealed class UnionJsonConverter<
    [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] TUnion
> : JsonConverter<TUnion>, IUnionConverter
    where TUnion : Union
{
    private readonly UnionCase[] _cases;
    private readonly UnionCase? _unknownCase;
    private readonly bool _isAnyOf = typeof(TUnion).IsDefined(typeof(AnyOfAttribute), inherit: true);

    /// <summary>Creates the converter.</summary>
    public UnionJsonConverter()
    {
        UnionCase[] all =
        [
            .. typeof(TUnion)
                .GetConstructors()
                .Where(constructor => constructor.GetParameters().Length == 1)
                .Select(constructor => new UnionCase(constructor)),
        ];
        _cases = Array.FindAll(all, option => option.Type != typeof(UnknownCase));
        _unknownCase = Array.Find(all, option => option.Type == typeof(UnknownCase));
    }

    UnionCase[] IUnionConverter.Cases => _cases;

    /// <inheritdoc/>
    public override TUnion Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        // The value is parsed with a copy of the reader, so that the reader itself stays at the start of the value.
        Utf8JsonReader atEnd = reader;
        using var document = JsonDocument.ParseValue(ref atEnd);
        JsonElement json = document.RootElement;

        UnionCase? chosen = UnionFit.Choose(_cases, json, options);
        bool mayBeUnknown = _unknownCase is not null && UnknownCaseScope.IsAllowed;
        if (chosen is null && !mayBeUnknown)
        {
            throw UnionJson.NoneOfTheCases(typeof(TUnion), _cases);
        }

        // A value whose tag tells its case is known. If it cannot be read, that is an error like any other.
        bool isGuess = mayBeUnknown && chosen?.IsToldBy(json, options) != true;
        if (chosen is not null)
        {
            try
            {
                return ReadCase(ref reader, chosen, json, options);
            }
            catch (JsonException exception) when (isGuess && !FurtherCases.IsPastLimit(exception))
            {
                // Not even the case that fits best can read the value.
            }
        }

        reader = atEnd;
        return (TUnion)_unknownCase!.CreateUnion(new UnknownCase(json));
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, TUnion value, JsonSerializerOptions options)
    {
        if (value.Further is null)
        {
            UnionJson.Write(writer, value.Value, _cases, options, value.ReadName);
            return;
        }

        JsonElement[] views = [.. value.HeldValues.Select(held => ToElement(held, value.ReadName, options))];
        if (Array.Exists(views, view => view.ValueKind != JsonValueKind.Object))
        {
            throw new JsonException($"{TypeNames.Of(typeof(TUnion))} holds several cases, but not all are objects.");
        }

        JsonOverlay.Write(writer, views);
    }

    private TUnion ReadCase(
        ref Utf8JsonReader reader,
        UnionCase chosen,
        JsonElement json,
        JsonSerializerOptions options
    )
    {
        var union = (Union)UnionJson.Read(ref reader, chosen, options);
        if (NameThatWouldBeLost(chosen, json, options) is { } name)
        {
            union = union with { ReadName = name };
        }

        if (_isAnyOf && json.ValueKind == JsonValueKind.Object)
        {
            union = FurtherCases.AddTo(union, _cases, json, options);
        }

        return (TUnion)union;
    }

    /// <summary>The discriminator's value, if the case has no field for it and writing would give another.</summary>
    private static string? NameThatWouldBeLost(UnionCase chosen, JsonElement json, JsonSerializerOptions options)
    {
        if (chosen.Discriminator is not { Values.Count: > 1 } discriminator || chosen.Match(json) != TagMatch.Fits)
        {
            return null;
        }

        JsonTypeInfo type = options.GetTypeInfo(chosen.Type);
        if (type.Kind != JsonTypeInfoKind.Object || ObjectFit.FindProperty(type, discriminator.Field) is not null)
        {
            return null;
        }

        JsonElement name = json.GetProperty(discriminator.Field);
        bool isOtherName = name.ValueKind == JsonValueKind.String && !name.ValueEquals(discriminator.Values[0]);
        return isOtherName ? name.GetString() : null;
    }

    private JsonElement ToElement(object held, string? readName, JsonSerializerOptions options)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer))
        {
            UnionJson.Write(writer, held, _cases, options, readName);
        }

        return JsonElement.Parse(buffer.WrittenSpan, new JsonDocumentOptions { MaxDepth = JsonSettings.LargestDepth });
    }
}
