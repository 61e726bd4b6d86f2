using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>
/// Refuses a value that its enum does not have, which the serializer lets through. It walks the JSON of a content that has
/// been read: only there does zero differ from absent. It is no part of the serializer's contract, because a result may
/// hold a member that its server has gained.
/// </summary>
internal sealed class EnumCheck(JsonContract contract)
{
    private readonly ConcurrentDictionary<Type, Plan?> _plans = [];

    /// <summary>Whether the member is read, and names no converter that lets other values through.</summary>
    public static bool Covers(JsonPropertyInfo property, JsonTypeInfo owner) =>
        JsonMembers.IsRead(property, owner)
        && Converters.NamedBy(property) is NamedConverter.None or NamedConverter.EnumNames;

    /// <summary>Whether a value of this type can hold such a value.</summary>
    public bool Concerns(Type type) => PlanOf(type) is not null;

    /// <summary>Checks the value at the reader's token, which the serializer has accepted as a <paramref name="type"/>.</summary>
    /// <exception cref="StrayEnumException">It holds such a value.</exception>
    public void Run(Utf8JsonReader reader, Type type)
    {
        if (Find(ref reader, PlanOf(type)) is { } stray)
        {
            throw stray;
        }
    }

    // Unless it finds something, this leaves the reader at the value's last token.
    private StrayEnumException? Find(ref Utf8JsonReader reader, Plan? plan)
    {
        while (plan is not null && Narrow(reader, plan.Info) is { } narrower && narrower != plan.Info.Type)
        {
            plan = PlanOf(narrower);
        }

        switch (plan, reader.TokenType)
        {
            case ({ Enum: { } values }, JsonTokenType.Number or JsonTokenType.String or JsonTokenType.PropertyName):
                return values.Has(ref reader) ? null : new(plan.Info);
            case ({ Info.ElementType: { } item }, JsonTokenType.StartArray):
                return FindInItems(ref reader, PlanOf(item));
            case (not null, JsonTokenType.StartObject):
                return FindInFields(ref reader, plan);
            default:
                reader.TrySkip();
                return null;
        }
    }

    private StrayEnumException? FindInItems(ref Utf8JsonReader reader, Plan? item)
    {
        for (int index = 0; reader.Read() && reader.TokenType != JsonTokenType.EndArray; index++)
        {
            if (Find(ref reader, item) is { } stray)
            {
                return stray.Within(string.Create(CultureInfo.InvariantCulture, $"[{index}]"));
            }
        }

        return null;
    }

    private StrayEnumException? FindInFields(ref Utf8JsonReader reader, Plan plan)
    {
        Span<char> buffer = stackalloc char[64];
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            ReadOnlySpan<char> name =
                reader.ValueSpan.Length <= buffer.Length ? buffer[..reader.CopyString(buffer)] : reader.GetString();

            // With a reference handler, $id is no key, and a list stands in $values.
            bool isMetadata = name is ['$', ..] && contract.Options.ReferenceHandler is not null;
            StrayEnumException? stray =
                !isMetadata && plan.Info.KeyType is { } key && PlanOf(key) is { } keys ? Find(ref reader, keys) : null;
            Type? type = isMetadata
                ? name is "$values"
                    ? plan.Info.Type
                    : null
                : plan.Info.ElementType
                    ?? (
                        plan.Members.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out Type? member)
                            ? member
                            : null
                    );
            reader.Read();
            if ((stray ?? Find(ref reader, type is null ? null : PlanOf(type))) is { } found)
            {
                return found.Within(ContentPlace.Step(name.ToString()));
            }
        }

        return null;
    }

    /// <summary>The type that the value was read as, where the declared one leaves a choice.</summary>
    private static Type? Narrow(Utf8JsonReader ahead, JsonTypeInfo info)
    {
        if (
            info is { Converter: not IUnionConverter, PolymorphismOptions: null }
            || ahead.TokenType == JsonTokenType.Null
        )
        {
            return (info.Converter as IOptionalConverter)?.ValueType;
        }

        using var document = JsonDocument.ParseValue(ref ahead);
        return info.Converter is IUnionConverter union
            ? UnionFit.Choose(union.Cases, document.RootElement, info.Options)?.Type
            : JsonTypes.Derived(info, document.RootElement).Type;
    }

    private Plan? PlanOf(Type type) => _plans.GetOrAdd(type, static (type, check) => check.MakePlan(type), this);

    private Plan? MakePlan(Type type)
    {
        bool hasOwnConverter =
            Nullable.GetUnderlyingType(type) is not null
            && contract.Find(type) is { } nullable
            && !Converters.IsBuiltIn(nullable);
        if (
            hasOwnConverter
            || JsonTypes.Find(contract, type) is not { } info
            || !JsonTypes.Within(contract, [info]).Any(part => EnumInfo.Of(part) is { IsClosed: true })
        )
        {
            return null;
        }

        Dictionary<string, Type> members = new(
            contract.Options.PropertyNameCaseInsensitive ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal
        );
        foreach (JsonPropertyInfo property in info.Properties.Where(property => Covers(property, info)))
        {
            members.TryAdd(property.Name, property.PropertyType);
        }

        return new(info, EnumInfo.Of(info), members);
    }

    /// <summary>A type that is an enum or can hold one, with the fields that the serializer's own converters read.</summary>
    private sealed record Plan(JsonTypeInfo Info, EnumInfo? Enum, Dictionary<string, Type> Members);
}

/// <summary>A content holds a value that its enum does not have.</summary>
internal sealed class StrayEnumException(JsonTypeInfo expected) : JsonException
{
    public JsonTypeInfo Expected => expected;

    /// <summary>The path from the content to the value.</summary>
    public string Place { get; private set; } = "";

    public StrayEnumException Within(string step)
    {
        Place = step + Place;
        return this;
    }
}
