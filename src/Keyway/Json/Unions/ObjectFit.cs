using System.ComponentModel.DataAnnotations;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>
/// Tells how badly a JSON object fits a type that has properties, so that <see cref="UnionFit"/> can pick the case of a
/// union that fits best. The cost is the sum of the <see cref="FitCost"/>s of the object's fields, and of the required
/// fields that the object lacks.
/// </summary>
internal static class ObjectFit
{
    private static readonly ConditionalWeakTable<JsonTypeInfo, Dictionary<string, KnownField>> FieldsByType = [];

    /// <summary>Gives the property that reads a field of this name, if the type has one.</summary>
    public static JsonPropertyInfo? FindProperty(JsonTypeInfo type, string name) =>
        FieldsByType.GetValue(type, ReadKnownFields).GetValueOrDefault(name).Property;

    /// <summary>Gives the cost. The reach is that for the fields' values.</summary>
    public static long Cost(JsonElement json, JsonTypeInfo type, FitReach reach)
    {
        Dictionary<string, KnownField> knownFields = FieldsByType.GetValue(type, ReadKnownFields);
        int missingCount = type.Properties.Count(property => property.IsRequired);
        long cost = 0;
        foreach (JsonProperty found in json.EnumerateObject())
        {
            if (!knownFields.TryGetValue(found.Name, out KnownField field))
            {
                cost += FitCost.LostField;
                continue;
            }

            if (field.Property.IsRequired)
            {
                missingCount--;
            }

            cost += FieldCost(found.Value, field, reach);
        }

        // The count is negative if the object repeats a required field.
        return cost + (Math.Max(0, missingCount) * FitCost.MissingField);
    }

    private static long FieldCost(JsonElement value, KnownField field, FitReach reach)
    {
        JsonPropertyInfo property = field.Property;
        if (value.ValueKind == JsonValueKind.Null)
        {
            return TakesNull(property) ? FitCost.Exact : FitCost.MissingField;
        }

        if (field.RulesOut(value))
        {
            return FitCost.WrongConstant;
        }

        if (QuotedNumbers.Fit(value, property))
        {
            return FitCost.OfPart(FitCost.Quoted);
        }

        NamedConverter converter = Converters.NamedBy(property);
        return converter == NamedConverter.None
            ? DeclaredTypeCost(value, property, reach)
            : ConvertedFieldCost(value, property, converter, reach);
    }

    /// <summary>The cost of a field whose property has a converter of its own.</summary>
    private static long ConvertedFieldCost(
        JsonElement value,
        JsonPropertyInfo property,
        NamedConverter converter,
        FitReach reach
    )
    {
        Type declaredType = JsonTypes.WithoutNullable(property.PropertyType);
        if (!property.Options.TryGetTypeInfo(declaredType, out JsonTypeInfo? declared))
        {
            return FitCost.UnknownConverter;
        }

        if (EnumInfo.Of(declared) is { } enumInfo && converter != NamedConverter.Other)
        {
            bool takesNames = converter == NamedConverter.EnumNames;
            return FitCost.OfPart(ScalarFit.EnumCost(value, declared, enumInfo, takesNames));
        }

        // An unknown converter may read JSON that the declared type alone could not, so the cost is capped.
        return Math.Min(DeclaredTypeCost(value, property, reach), FitCost.UnknownConverter);
    }

    private static long DeclaredTypeCost(JsonElement value, JsonPropertyInfo property, FitReach reach) =>
        FitCost.OfPart(UnionFit.Cost(value, property.PropertyType, property.Options, reach));

    private static bool TakesNull(JsonPropertyInfo property) =>
        property.IsSetNullable
        || property.PropertyType == typeof(JsonElement)
        || property.PropertyType.IsAssignableTo(typeof(IOptional))
        || CSharpUnionConverter.Of(property.PropertyType, property.Options)?.NullCase is not null;

    private static Dictionary<string, KnownField> ReadKnownFields(JsonTypeInfo type)
    {
        var fields = new Dictionary<string, KnownField>(JsonMembers.NameComparer(type.Options));
        foreach (JsonPropertyInfo property in type.Properties.Where(property => !property.IsExtensionData))
        {
            var allowed = JsonMembers.Attributes(property).OfType<AllowedValuesAttribute>().FirstOrDefault();
            fields.Add(property.Name, new KnownField(property, allowed));
        }

        return fields;
    }

    /// <summary>A field that the type reads, with the values that it is limited to, if it is limited.</summary>
    private readonly record struct KnownField(JsonPropertyInfo Property, AllowedValuesAttribute? Allowed)
    {
        /// <summary>Whether the property has an <c>[AllowedValues]</c> that does not list this value.</summary>
        public bool RulesOut(JsonElement value) =>
            Allowed is not null && TagValues.Match(Allowed.Values, value) == TagMatch.RulesOut;
    }
}
