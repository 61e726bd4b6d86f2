using System.ComponentModel.DataAnnotations;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>
/// Picks a union's case by giving each a cost for how badly the JSON fits it. It looks only a few levels and items deep:
/// trying to read each case in turn would take time exponential in the depth of a recursive union.
/// </summary>
internal static class UnionFit
{
    private const int Levels = 4;
    private const int Items = 8;

    // A type that takes more than it must, such as a string for a date, gives way to one that fits closely.
    private const long Loose = 64;
    private const long UnlistedValue = 20 * Loose;
    private const long LostField = 1000 * Loose;
    private const long MissingField = 1000 * LostField;
    private const long WrongField = 10 * MissingField;
    private const long WrongConstant = 100 * WrongField;
    private const long Impossible = long.MaxValue;

    private static readonly ConditionalWeakTable<
        JsonTypeInfo,
        Dictionary<string, (JsonPropertyInfo Property, AllowedValuesAttribute? Allowed)>
    > Fields = [];

    public static UnionCase? Choose(UnionCase[] cases, JsonElement json, JsonSerializerOptions options) =>
        Best(cases, json, options, Levels).Case;

    private static (UnionCase? Case, long Cost) Best(
        UnionCase[] cases,
        JsonElement json,
        JsonSerializerOptions options,
        int levels
    )
    {
        UnionCase[] named = Array.FindAll(cases, candidate => IsNamed(candidate, json) == true);
        if (named is [var only] && levels == Levels)
        {
            return (only, 0);
        }

        (UnionCase? Case, long Cost) best = (null, Impossible);
        foreach (
            UnionCase candidate in named.Length > 0 ? named : cases.Where(candidate => IsNamed(candidate, json) is null)
        )
        {
            // A case that takes anything is the last resort.
            long cost = Cost(json, candidate.Type, options, levels);
            cost =
                candidate.Type == typeof(JsonElement) || candidate.Type == typeof(Dictionary<string, JsonElement>)
                    ? Math.Max(cost, MissingField - 1)
                    : cost;
            best = cost < best.Cost ? (candidate, cost) : best;
        }

        return best;
    }

    /// <summary>Null if the case has no discriminator, or the JSON lacks the field.</summary>
    private static bool? IsNamed(UnionCase candidate, JsonElement json) =>
        candidate.Discriminator is { } tag
        && json.ValueKind == JsonValueKind.Object
        && json.TryGetProperty(tag.Field, out JsonElement value)
            ? tag.Values.Contains(value.ValueKind == JsonValueKind.String ? value.GetString() : value.GetRawText())
            : null;

    private static long Cost(JsonElement json, Type type, JsonSerializerOptions options, int levels)
    {
        JsonTypeInfo info = InnerValue.InfoOf(type, options);
        return (info.Kind, json.ValueKind) switch
        {
            _ when info.Converter is IUnionConverter union => levels == 0
                ? 0
                : Best(union.Cases, json, options, levels - 1).Cost,
            (JsonTypeInfoKind.Object, JsonValueKind.Object) => levels == 0 ? 0 : ObjectCost(json, info, levels - 1),
            (JsonTypeInfoKind.Dictionary, JsonValueKind.Object) => Loose
                + ItemsCost(json.EnumerateObject().Select(entry => entry.Value), info, levels),
            (JsonTypeInfoKind.Enumerable, JsonValueKind.Array) => ItemsCost(json.EnumerateArray(), info, levels),
            (JsonTypeInfoKind.None, _) => LeafCost(json, info),
            _ => Impossible,
        };
    }

    /// <summary>What a part's cost adds to the whole. A part that can be read is always cheaper than one that is lost.</summary>
    private static long Within(long cost) =>
        cost >= MissingField ? Math.Min(cost, WrongField) : Math.Min((cost + 3) / 4, LostField / 2);

    private static bool TakesNull(JsonPropertyInfo property) =>
        property.IsSetNullable
        || property.PropertyType == typeof(JsonElement)
        || typeof(IOptional).IsAssignableFrom(property.PropertyType);

    private static long ItemsCost(IEnumerable<JsonElement> items, JsonTypeInfo info, int levels) =>
        levels == 0
            ? 0
            : items
                .Take(Items)
                .Where(item => item.ValueKind != JsonValueKind.Null)
                .Sum(item => Within(Cost(item, info.ElementType!, info.Options, levels - 1)));

    private static long ObjectCost(JsonElement json, JsonTypeInfo info, int levels)
    {
        var fields = Fields.GetValue(info, static info =>
            info.Properties.Where(property => !property.IsExtensionData)
                .ToDictionary(
                    property => property.Name,
                    property =>
                        (property, JsonMembers.Attributes(property).OfType<AllowedValuesAttribute>().FirstOrDefault()),
                    info.Options.PropertyNameCaseInsensitive ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal
                )
        );
        int missing = info.Properties.Count(property => property.IsRequired);
        long cost = 0;
        foreach (JsonProperty found in json.EnumerateObject())
        {
            bool isKnown = fields.TryGetValue(found.Name, out var field);
            missing -= isKnown && field.Property.IsRequired ? 1 : 0;
            cost +=
                !isKnown ? LostField
                : found.Value.ValueKind == JsonValueKind.Null
                    ? TakesNull(field.Property) ? 0
                        : MissingField
                : field.Allowed is { } allowed
                && found.Value.ValueKind == JsonValueKind.String
                && !allowed.Values.Contains(found.Value.GetString())
                    ? WrongConstant
                : FieldCost(found.Value, field.Property, levels);
        }

        return cost + (Math.Max(0, missing) * MissingField);
    }

    private static long FieldCost(JsonElement json, JsonPropertyInfo property, int levels)
    {
        NamedConverter converter = Converters.NamedBy(property);
        if (converter == NamedConverter.None)
        {
            return Within(Cost(json, property.PropertyType, property.Options, levels));
        }

        bool isKnown = property.Options.TryGetTypeInfo(
            Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType,
            out JsonTypeInfo? declared
        );
        if (EnumInfo.Of(declared) is { } values && converter != NamedConverter.Other)
        {
            return Within(EnumCost(json, values, takesNames: converter == NamedConverter.EnumNames));
        }

        // Any other converter may read what the type would not. That is less sure than any fit, but better than losing the field.
        return Math.Min(
            isKnown ? Within(Cost(json, property.PropertyType, property.Options, levels)) : Impossible,
            LostField - 1
        );
    }

    private static long EnumCost(JsonElement json, EnumInfo values, bool takesNames) =>
        !(
            json.ValueKind == JsonValueKind.Number
                ? json.TryGetInt64(out _) || json.TryGetUInt64(out _)
                : takesNames && json.ValueKind == JsonValueKind.String
        )
            ? Impossible
        : values.IsClosed && !values.Has(json) ? UnlistedValue
        : Loose;

    private static long LeafCost(JsonElement json, JsonTypeInfo info)
    {
        bool isString = json.ValueKind == JsonValueKind.String,
            isNumber = json.ValueKind == JsonValueKind.Number;
        (bool Fits, long Cost) fit = Type.GetTypeCode(info.Type) switch
        {
            _ when info.Converter is IOpenEnumConverter open => (
                isString,
                isString && open.Known.Contains(json.GetString()) ? 0 : UnlistedValue
            ),
            _ when EnumInfo.Of(info) is { } values => (true, EnumCost(json, values, takesNames: !values.IsNumbered)),
            _ when info.Type.IsEnum => (isNumber || isString, Loose),
            TypeCode.String => (isString, Loose),
            TypeCode.Boolean => (json.ValueKind is JsonValueKind.True or JsonValueKind.False, 0),
            TypeCode.Int32 => (isNumber && json.TryGetInt32(out _), 0),
            >= TypeCode.SByte and <= TypeCode.UInt64 => (
                isNumber && (json.TryGetInt64(out _) || json.TryGetUInt64(out _)),
                0
            ),
            >= TypeCode.Single and <= TypeCode.Decimal => (isNumber, Loose),
            _ when info.Type == typeof(Guid) => (isString && json.TryGetGuid(out _), 0),
            _ when info.Type == typeof(byte[]) => (isString && json.TryGetBytesFromBase64(out _), 2 * Loose),
            _ when info.Type == typeof(DateOnly) => (
                isString && json.TryGetDateTime(out _) && json.GetString()!.Length == "2000-01-01".Length,
                0
            ),
            _ when info.Type == typeof(DateTimeOffset) || info.Type == typeof(DateTime) => (
                isString
                    && json.TryGetDateTimeOffset(out _)
                    && json.GetString()!.Contains('T', StringComparison.Ordinal),
                0
            ),

            // Anything else, such as a JsonElement, loses nothing but tells nothing.
            _ => (true, 3 * Loose),
        };
        return fit.Fits ? fit.Cost : Impossible;
    }
}
