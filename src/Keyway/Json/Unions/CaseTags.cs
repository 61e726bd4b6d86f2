using System.ComponentModel.DataAnnotations;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>
/// Compares a JSON object with the tags of a union's case. A tag is a field with fixed values. The case's constructor
/// declares it with <see cref="UnionTagAttribute"/>, or the case's type has it as a constant: a property whose
/// <c>[AllowedValues]</c> lists one value.
/// </summary>
internal static class CaseTags
{
    private static readonly ConditionalWeakTable<JsonTypeInfo, UnionTagAttribute[]> ConstantsByType = [];

    /// <summary>One tag that does not fit rules the case out. Otherwise one tag that fits is enough.</summary>
    public static TagMatch Match(UnionCase unionCase, JsonElement json, JsonSerializerOptions options)
    {
        if (json.ValueKind != JsonValueKind.Object)
        {
            return TagMatch.Undecided;
        }

        TagMatch declared = MatchAll(unionCase.Tags, json);
        if (declared == TagMatch.RulesOut)
        {
            return declared;
        }

        JsonTypeInfo type = InnerValue.InfoOf(unionCase.Type, options);
        TagMatch constants = MatchAll(ConstantsByType.GetValue(type, ReadConstants), json);
        return constants == TagMatch.Undecided ? declared : constants;
    }

    private static TagMatch MatchAll(UnionTagAttribute[] tags, JsonElement json)
    {
        TagMatch result = TagMatch.Undecided;
        foreach (UnionTagAttribute tag in tags)
        {
            if (!json.TryGetProperty(tag.Field, out JsonElement value))
            {
                continue;
            }

            TagMatch match = TagValues.Match(tag.Values, value);
            if (match == TagMatch.RulesOut)
            {
                return match;
            }

            if (match == TagMatch.Fits)
            {
                result = match;
            }
        }

        return result;
    }

    private static UnionTagAttribute[] ReadConstants(JsonTypeInfo type)
    {
        List<UnionTagAttribute> constants = [];

        // A property's own converter may spell the constant in any way.
        foreach (JsonPropertyInfo property in type.Properties.Where(property => property.CustomConverter is null))
        {
            var allowed = JsonMembers.Attributes(property).OfType<AllowedValuesAttribute>().FirstOrDefault();
            if (allowed?.Values is [{ } only])
            {
                constants.Add(new UnionTagAttribute(property.Name, only));
            }
        }

        return [.. constants];
    }
}
