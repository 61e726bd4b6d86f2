using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>
/// Refuses a content that holds a stray value: a value that its enum does not have, which the serializer lets through.
/// After the content has been deserialized, the check walks its JSON again, guided by an <see cref="EnumPlan"/> for
/// each type.
/// </summary>
/// <remarks>
/// The check walks the JSON and not the objects, because in an object an absent enum field looks the same as a zero
/// that was sent. The check is kept out of the serializer's options, because those options also read results, and a
/// newer server may answer with an enum member that this program does not know.
/// </remarks>
internal sealed class EnumCheck(JsonContract contract)
{
    private const int LongestNameOnStack = 64;

    private readonly ConcurrentDictionary<Type, EnumPlan?> _plans = [];

    /// <summary>
    /// Whether a property is checked. It must be read from the JSON, and must have either no converter of its own or
    /// the serializer's converter for enum names. Any other converter is taken to allow values that the enum lacks.
    /// </summary>
    public static bool Covers(JsonPropertyInfo property, JsonTypeInfo owner) =>
        JsonMembers.IsRead(property, owner)
        && Converters.NamedBy(property) is NamedConverter.None or NamedConverter.EnumNames;

    /// <summary>Whether a value of this type can be a stray value, or hold one.</summary>
    public bool AppliesTo(Type type) => PlanOf(type) is not null;

    /// <summary>Checks the value at the reader's token, which the serializer has accepted as the given type.</summary>
    /// <exception cref="StrayEnumException">The value is a stray value, or holds one.</exception>
    public void Run(Utf8JsonReader reader, Type type)
    {
        if (FindStray(ref reader, PlanOf(type)) is { } stray)
        {
            throw stray;
        }
    }

    /// <summary>Searches one value. Unless it finds a stray, it leaves the reader at the value's last token.</summary>
    private StrayEnumException? FindStray(ref Utf8JsonReader reader, EnumPlan? declaredPlan)
    {
        EnumPlan? plan = PlanOfActualType(in reader, declaredPlan);
        switch (reader.TokenType)
        {
            case JsonTokenType.Number or JsonTokenType.String or JsonTokenType.PropertyName when plan?.Enum is not null:
                return plan.Enum.IsMember(ref reader) ? null : new StrayEnumException(plan.Info);
            case JsonTokenType.StartArray when plan?.Info.ElementType is { } itemType:
                return FindStrayInItems(ref reader, PlanOf(itemType));
            case JsonTokenType.StartObject when plan is not null:
                return FindStrayInFields(ref reader, plan);
            default:
                reader.TrySkip();
                return null;
        }
    }

    private StrayEnumException? FindStrayInItems(ref Utf8JsonReader reader, EnumPlan? itemPlan)
    {
        int index = 0;
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            if (FindStray(ref reader, itemPlan) is { } stray)
            {
                stray.PrependStep(string.Create(CultureInfo.InvariantCulture, $"[{index}]"));
                return stray;
            }

            index++;
        }

        return null;
    }

    private StrayEnumException? FindStrayInFields(ref Utf8JsonReader reader, EnumPlan owner)
    {
        Span<char> nameBuffer = stackalloc char[LongestNameOnStack];
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            bool fitsBuffer = reader.ValueSpan.Length <= nameBuffer.Length;
            ReadOnlySpan<char> name = fitsBuffer ? nameBuffer[..reader.CopyString(nameBuffer)] : reader.GetString();
            if (FindStrayInField(ref reader, name, owner) is { } stray)
            {
                stray.PrependStep(ContentPlace.Step(name.ToString()));
                return stray;
            }
        }

        return null;
    }

    /// <summary>Searches the field whose name the reader is at: a dictionary's key first, and then the value.</summary>
    private StrayEnumException? FindStrayInField(
        ref Utf8JsonReader reader,
        scoped ReadOnlySpan<char> name,
        EnumPlan owner
    )
    {
        // With a ReferenceHandler, the serializer adds fields of its own, as in {"$id": "1", "$values": [...]} for a
        // list. "$values" is checked as the list itself. The other such fields get no plan, and so are skipped.
        bool isReferenceMetadata = name.StartsWith('$') && contract.Options.ReferenceHandler is not null;
        if (isReferenceMetadata)
        {
            Type? listType = name is "$values" ? owner.Info.Type : null;
            reader.Read();
            return FindStray(ref reader, PlanOf(listType));
        }

        if (PlanOf(owner.Info.KeyType) is { } keyPlan && FindStray(ref reader, keyPlan) is { } strayKey)
        {
            return strayKey;
        }

        reader.Read();
        return FindStray(ref reader, PlanOf(owner.TypeOfField(name)));
    }

    /// <summary>Looks through optionals, unions and base types, to the type that the value was read as.</summary>
    private EnumPlan? PlanOfActualType(in Utf8JsonReader reader, EnumPlan? plan)
    {
        while (plan is not null)
        {
            Type? narrower = NarrowerType(reader, plan.Info);
            if (narrower is null || narrower == plan.Info.Type)
            {
                break;
            }

            plan = PlanOf(narrower);
        }

        return plan;
    }

    // The reader is passed as a copy, so the caller's reader stays at the start of the value.
    private static Type? NarrowerType(Utf8JsonReader lookahead, JsonTypeInfo declared)
    {
        // For a union or a polymorphic type, the JSON decides the actual type. An Optional<T> always narrows to T. Any
        // other type has nothing narrower, and gives null.
        bool dependsOnValue = declared.Converter is IUnionConverter || declared.PolymorphismOptions is not null;
        if (!dependsOnValue || lookahead.TokenType == JsonTokenType.Null)
        {
            return (declared.Converter as IOptionalConverter)?.ValueType;
        }

        using var document = JsonDocument.ParseValue(ref lookahead);
        if (declared.Converter is IUnionConverter union)
        {
            return UnionFit.Choose(union.Cases, document.RootElement, declared.Options)?.Type;
        }

        return JsonTypes.Derived(declared, document.RootElement).Type;
    }

    private EnumPlan? PlanOf(Type? type) => type is null ? null : _plans.GetOrAdd(type, EnumPlan.For, contract);
}
