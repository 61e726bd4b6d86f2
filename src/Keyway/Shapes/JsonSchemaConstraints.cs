using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Text.Json.Nodes;
using Keyway.Constraints;

namespace Keyway.Shapes;

/// <summary>
/// Adds to a field's JSON Schema what the field's attributes say. For example, <c>[Range(1, 9)]</c> becomes
/// <c>"minimum": 1, "maximum": 9</c>. Ranges, lengths, Keyway's own constraints and [Obsolete] are written, and
/// other attributes are not.
/// </summary>
internal static class JsonSchemaConstraints
{
    // Programs that read a schema often keep a bound in a decimal, whose limit is about 7.9e28. A bound beyond 1e28,
    // such as double.MaxValue, is taken to mean "no bound" and is not written.
    private const double LargestBound = 1e28;

    public static void Add(JsonObject schema, ObjectField field)
    {
        foreach (object attribute in field.Attributes)
        {
            switch (attribute)
            {
                case RangeAttribute range:
                    AddRange(schema, range);
                    break;
                case TextLengthAttribute length:
                    AddLength(schema, length.MinimumLength, UnlessUnlimited(length.MaximumLength));
                    break;
                case ItemCountAttribute count when schema.ContainsKey("items"):
                    AddLength(schema, count.Minimum, UnlessUnlimited(count.Maximum));
                    break;
                case PatternAttribute pattern:
                    schema["pattern"] = pattern.Pattern;
                    break;
                case MultipleOfAttribute multiple:
                    SetBound(schema, "multipleOf", multiple.Step);
                    break;
                case UniqueItemsAttribute:
                    schema["uniqueItems"] = true;
                    break;
                case StringLengthAttribute length:
                    AddLength(schema, length.MinimumLength, length.MaximumLength);
                    break;
                case LengthAttribute length:
                    AddLength(schema, length.MinimumLength, length.MaximumLength);
                    break;
                case MinLengthAttribute minimum:
                    AddLength(schema, minimum.Length, maximum: null);
                    break;

                // A [MaxLength] with no number has a length of -1.
                case MaxLengthAttribute { Length: >= 0 } maximum:
                    AddLength(schema, minimum: null, maximum.Length);
                    break;
                case ObsoleteAttribute:
                    schema["deprecated"] = true;
                    break;
            }
        }
    }

    private static int? UnlessUnlimited(int maximum) => maximum == int.MaxValue ? null : maximum;

    private static void AddRange(JsonObject schema, RangeAttribute range)
    {
        // A range of other values, such as dates, is not written. Nor is a range that excludes one of its ends.
        bool isOfNumbers = range.Minimum is int or double;
        bool includesBothEnds = !range.MinimumIsExclusive && !range.MaximumIsExclusive;
        if (isOfNumbers && includesBothEnds)
        {
            SetBound(schema, "minimum", range.Minimum);
            SetBound(schema, "maximum", range.Maximum);
        }
    }

    private static void SetBound(JsonObject schema, string keyword, object bound)
    {
        bool isRealBound = bound is int or (double and > -LargestBound and < LargestBound);
        if (isRealBound)
        {
            schema[keyword] = JsonNode.Parse(Convert.ToString(bound, CultureInfo.InvariantCulture)!);
        }
        else
        {
            // An earlier [Range] on the same field may have set this bound. The last attribute decides.
            schema.Remove(keyword);
        }
    }

    private static void AddLength(JsonObject schema, int? minimum, int? maximum)
    {
        bool isArray = schema.ContainsKey("items");
        if (minimum is not null)
        {
            schema[isArray ? "minItems" : "minLength"] = minimum;
        }

        if (maximum is not null)
        {
            schema[isArray ? "maxItems" : "maxLength"] = maximum;
        }
    }
}
