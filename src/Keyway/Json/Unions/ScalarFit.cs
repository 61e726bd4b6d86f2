using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>
/// Tells how badly a JSON value fits a type that a converter reads whole, such as a number, a date or an enum.
/// <see cref="UnionFit"/> reads a union as the case with the lowest cost. The narrower the type, the lower its
/// <see cref="FitCost"/>: "2000-01-01" fits a date better than it fits a string.
/// </summary>
internal static class ScalarFit
{
    // Many plain words, such as "test", are also valid Base64. So byte[] costs more than string, and string wins.
    private const long Base64Cost = 2 * FitCost.Loose;

    // A type with no rule here, such as JsonElement, may read any value. It costs more than each known type that fits.
    private const long UnknownTypeCost = 3 * FitCost.Loose;

    public static long Cost(JsonElement json, JsonTypeInfo info)
    {
        if (info.Converter is IOpenEnumConverter openEnum)
        {
            return OpenEnumCost(json, openEnum);
        }

        if (EnumInfo.Of(info) is { } enumInfo)
        {
            return EnumCost(json, info, enumInfo, takesNames: !enumInfo.IsNumbered);
        }

        // This enum has a converter of the user's, which may read names or numbers.
        if (info.Type.IsEnum)
        {
            return CostIf(IsNumber(json) || IsString(json), FitCost.Loose);
        }

        if (IsReadAfterRepair(json, info))
        {
            return FitCost.Respelled;
        }

        if (QuotedNumbers.AreRead(info.Options.NumberHandling) && QuotedNumbers.Fit(json, info))
        {
            return FitCost.Quoted;
        }

        return Type.GetTypeCode(info.Type) switch
        {
            TypeCode.String => CostIf(IsString(json), FitCost.Loose),
            TypeCode.Boolean => CostIf(json.ValueKind is JsonValueKind.True or JsonValueKind.False, FitCost.Exact),
            TypeCode.Int32 => CostIf(IsNumber(json) && json.TryGetInt32(out _), FitCost.Exact),

            // This range is all the other integer types, from sbyte to ulong.
            >= TypeCode.SByte and <= TypeCode.UInt64 => CostIf(IsInteger(json), FitCost.Exact),
            TypeCode.Single or TypeCode.Double or TypeCode.Decimal => CostIf(IsNumber(json), FitCost.Loose),
            _ => FormattedStringCost(json, info),
        };
    }

    /// <summary>
    /// The cost for an enum. An integer can always be read. A name can be read only if the converter takes names.
    /// </summary>
    public static long EnumCost(JsonElement json, JsonTypeInfo info, EnumInfo enumInfo, bool takesNames)
    {
        bool needsRepair = IsReadAfterRepair(json, info);
        bool isReadable = needsRepair || IsInteger(json) || (takesNames && IsString(json));
        if (!isReadable)
        {
            return FitCost.Impossible;
        }

        // Even a member is only a loose fit, so in a union of an enum and an int, the int gets the numbers.
        bool isUnlisted = enumInfo.AllowsOnlyMembers && !enumInfo.HasMemberLike(json);
        long cost = isUnlisted ? FitCost.UnlistedValue : FitCost.Loose;
        return needsRepair ? cost + FitCost.Respelled : cost;
    }

    // Only Keyway repairs JSON. With the application's own options, an integer case could not read the number.
    private static bool IsReadAfterRepair(JsonElement json, JsonTypeInfo info) =>
        WholeNumbers.Respell(json, info.Type) is not null
        && Converters.IsBuiltIn(info)
        && JsonContract.Of(info.Options) is not null;

    /// <summary>
    /// The cost for an open enum, which is a string that has well-known values but may have any other.
    /// </summary>
    private static long OpenEnumCost(JsonElement json, IOpenEnumConverter openEnum)
    {
        if (!IsString(json))
        {
            return FitCost.Impossible;
        }

        return openEnum.Known.Contains(json.GetString()) ? FitCost.Exact : FitCost.UnlistedValue;
    }

    /// <summary>The cost for the types that travel as strings of a fixed form, and for any type that is left.</summary>
    private static long FormattedStringCost(JsonElement json, JsonTypeInfo info)
    {
        Type type = info.Type;
        if (type == typeof(Guid))
        {
            return CostIf(IsString(json) && json.TryGetGuid(out _), FitCost.Exact);
        }

        if (type == typeof(byte[]))
        {
            return CostIf(IsString(json) && json.TryGetBytesFromBase64(out _), Base64Cost);
        }

        if (type == typeof(DateOnly))
        {
            return CostIf(IsDateAlone(json), FitCost.Exact);
        }

        if (type == typeof(DateTimeOffset) || type == typeof(DateTime))
        {
            return CostIf(IsDateWithTime(json) || IsRespelledTime(json, info), FitCost.Exact);
        }

        return UnknownTypeCost;
    }

    private static long CostIf(bool isReadable, long cost) => isReadable ? cost : FitCost.Impossible;

    private static bool IsString(JsonElement json) => json.ValueKind == JsonValueKind.String;

    private static bool IsNumber(JsonElement json) => json.ValueKind == JsonValueKind.Number;

    private static bool IsInteger(JsonElement json) =>
        IsNumber(json) && (json.TryGetInt64(out _) || json.TryGetUInt64(out _));

    private static bool IsDateAlone(JsonElement json) =>
        IsString(json) && json.TryGetDateTime(out _) && json.GetString()!.Length == "2000-01-01".Length;

    // Only Keyway's converters read a small t or z.
    private static bool IsRespelledTime(JsonElement json, JsonTypeInfo info) =>
        IsString(json)
        && Converters.IsForTime(info)
        && !IsDateAlone(json)
        && TimeText.TryReadInstant(json.GetString()!, out _);

    private static bool IsDateWithTime(JsonElement json) =>
        IsString(json) && json.TryGetDateTimeOffset(out _) && json.GetString()!.Contains('T', StringComparison.Ordinal);
}
