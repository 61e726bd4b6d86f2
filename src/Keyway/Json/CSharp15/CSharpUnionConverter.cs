using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>
/// Converts a C# union as <see cref="UnionJsonConverter{TUnion}"/> converts ours. The serializer of .NET 10 would take
/// it for an object with a "value" field.
/// </summary>
/// <remarks>
/// It converts <c>object</c>, and the serializer casts. Native AOT could not make a generic converter for a struct at
/// run time.
/// </remarks>
internal sealed class CSharpUnionConverter(Type declared, JsonSerializerOptions ownOptions)
    : JsonConverter<object>,
        IUnionConverter
{
    private readonly Type _union = JsonTypes.WithoutNullable(declared);

    public UnionMembers Members { get; } = new(JsonTypes.WithoutNullable(declared));

    // This needs the metadata of the cases, which may hold the union again. So it waits until the first use.
    public UnionCase[] Cases => field ??= CaseNames.AddTo(Members.Cases, ownOptions);

    /// <summary>The first case that is nullable, if there is one.</summary>
    public UnionCase? NullCase => Array.Find(Members.Cases, held => held.TakesNull);

    public override bool HandleNull => true;

    /// <summary>Gives the converter of a type, or null if the type is no C# union or has a converter of its own.</summary>
    public static CSharpUnionConverter? Of(Type type, JsonSerializerOptions options) =>
        options.TryGetTypeInfo(type, out JsonTypeInfo? info) ? info.Converter as CSharpUnionConverter : null;

    // A converter in the options would win over the one that the type names, so this one stands back.
    public static bool Converts(Type type) =>
        CompilerMarks.IsUnion(type) && Converters.NamedBy(type) == NamedConverter.None;

    public override bool CanConvert(Type typeToConvert) => typeToConvert == declared;

    public override object? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType == JsonTokenType.Null
            ? ReadNull()
            : UnionJson.Read(ref reader, ChooseCase(reader, options), options);

    public override void Write(Utf8JsonWriter writer, object? value, JsonSerializerOptions options)
    {
        if (value is not null && Members.ValueOf(value) is { } held)
        {
            UnionJson.Write(writer, held, Cases, options);
            return;
        }

        if (value is not null && NullCase is null)
        {
            throw new InvalidOperationException(
                $"A {TypeNames.Of(_union)} that holds no value cannot be written. "
                    + $"Give it one of its cases, or declare it as {TypeNames.Of(_union)}? and use null."
            );
        }

        writer.WriteNullValue();
    }

    private object? ReadNull()
    {
        if (declared != _union)
        {
            return null;
        }

        if (NullCase is { } nullCase)
        {
            return nullCase.CreateUnion(value: null);
        }

        // The exception has no message on purpose: the serializer then fills in its usual one.
        return _union.IsValueType ? throw new JsonException() : null;
    }

    // The reader is passed as a copy, so the caller's reader stays at the start of the value.
    private UnionCase ChooseCase(Utf8JsonReader lookahead, JsonSerializerOptions options)
    {
        using var document = JsonDocument.ParseValue(ref lookahead);
        UnionChoice choice = UnionFit.Weigh(Cases, document.RootElement, options);
        if (choice.Case is not { } chosen)
        {
            throw UnionJson.NoneOfTheCases(_union, Cases);
        }

        // If the value fits neither of the two, reading it as the first tells what is wrong with it.
        bool fitsBoth = choice.Rival is not null && choice.Cost < FitCost.MissingField;
        if (fitsBoth && HasFields(document.RootElement, options.GetTypeInfo(chosen.Type)))
        {
            bool canBeNamed = chosen.Discriminator?.Field == CaseNames.Field;
            string remedy = canBeNamed ? $" Name its case in a \"{CaseNames.Field}\" field." : "";
            throw new JsonException($"It fits both {chosen} and {choice.Rival}.{remedy}");
        }

        return chosen;
    }

    /// <summary>
    /// Whether the value is an object or a list of objects, whose type is a part of its meaning. In contrast, 5 means
    /// the same as an int and as a long, and an empty list or dictionary the same for any type of item.
    /// </summary>
    private static bool HasFields(JsonElement json, JsonTypeInfo type)
    {
        if (json.ValueKind == JsonValueKind.Array)
        {
            return json.EnumerateArray().Any(IsOrHoldsObject);
        }

        if (json.ValueKind != JsonValueKind.Object)
        {
            return false;
        }

        return type.Kind != JsonTypeInfoKind.Dictionary
            || json.EnumerateObject().Any(entry => IsOrHoldsObject(entry.Value));
    }

    private static bool IsOrHoldsObject(JsonElement json) =>
        json.ValueKind == JsonValueKind.Object
        || (json.ValueKind == JsonValueKind.Array && json.EnumerateArray().Any(IsOrHoldsObject));

    /// <summary>Gives a <see cref="CSharpUnionConverter"/> to each C# union that has no converter of the user's.</summary>
    /// <param name="earlierConverters">The converters that the options have before this one.</param>
    internal sealed class Factory(JsonConverter[] earlierConverters) : JsonConverterFactory
    {
        // A serializer context could not wrap a converter of object for Pet?, so nullable unions are converted here too.
        public override bool CanConvert(Type typeToConvert)
        {
            Type type = JsonTypes.WithoutNullable(typeToConvert);
            return Converts(type) && !Array.Exists(earlierConverters, converter => converter.CanConvert(type));
        }

        public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
            new CSharpUnionConverter(typeToConvert, options);
    }
}
