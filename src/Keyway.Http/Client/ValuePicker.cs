using System.Text.Json;

namespace Keyway.Http;

/// <summary>
/// Picks out of a content's JSON the values that have a place of their own in a request, such as the query or a header.
/// A value that is missing or null is left out of the request, because text has no way to say null.
/// </summary>
internal sealed class ValuePicker(ActionInfo action, HttpBinding binding)
{
    /// <summary>Finds a value's JSON in the content. Gives null if the value is missing or null.</summary>
    public static JsonElement? Find(BoundValue value, JsonElement content)
    {
        if (value.Property is null)
        {
            return UnlessNull(content);
        }

        return TryGetField(content, value.Utf8Field, out JsonElement json) ? UnlessNull(json) : null;
    }

    /// <summary>Gives the JSON back, or gives null if the JSON is missing or null.</summary>
    public static JsonElement? UnlessNull(JsonElement json) =>
        json.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null ? null : json;

    /// <summary>Does as <see cref="Find"/>, and refuses a null that the server would take for the default.</summary>
    public JsonElement? Pick(BoundValue value, JsonElement content)
    {
        JsonElement? json = Find(value, content);
        if (json is null)
        {
            RefuseNullThatWouldBecomeDefault(value, content);
        }

        return json;
    }

    /// <summary>The values that the content has for one place of the request, each with its JSON.</summary>
    public IEnumerable<PickedValue> ValuesIn(Place place, JsonElement content)
    {
        foreach (BoundValue value in binding.Values)
        {
            if (value.Place == place && Pick(value, content) is { } json)
            {
                yield return new PickedValue(value, json);
            }
        }
    }

    /// <summary>The values of the query or the cookies, as escaped texts of the form <c>name=text</c>.</summary>
    public IEnumerable<string> EscapedPairsIn(Place place, JsonElement content)
    {
        foreach ((BoundValue value, JsonElement json) in ValuesIn(place, content))
        {
            foreach (SpelledPair pair in SpellerOf(value, ValueSpeller.UrlEscape).AsPairs(json))
            {
                yield return pair.ToString();
            }
        }
    }

    /// <summary>Makes the object that turns the value's JSON into text. Its errors name the value's field.</summary>
    public ValueSpeller SpellerOf(BoundValue value, Func<string, string> escape) =>
        new(value, escape, reason => Refuse(value, reason));

    /// <summary>The error for a value that a request cannot carry faithfully.</summary>
    public InvalidContentException Refuse(BoundValue value, string reason) => new(action, [new(value.Field, [reason])]);

    /// <summary>
    /// Throws if the content sets a value to null although that value has another default, as <c>int? Limit = 20</c>
    /// has. The null would be left out of the request, and the handler would get 20.
    /// </summary>
    private void RefuseNullThatWouldBecomeDefault(BoundValue value, JsonElement content)
    {
        object? defaultValue = value.Property is { } property
            ? property.AssociatedParameter?.DefaultValue
            : action.DefaultContent;
        if (defaultValue is null)
        {
            return;
        }

        // This method is called only for a value that is missing or null. So a field that is present is null.
        bool isExplicitNull = value.Property is null || TryGetField(content, value.Utf8Field, out _);
        if (isExplicitNull)
        {
            throw Refuse(
                value,
                $"{value.Name} travels as text, where null is left out, "
                    + $"so the handler would get the default, {defaultValue}."
            );
        }
    }

    private static bool TryGetField(JsonElement content, ReadOnlySpan<byte> field, out JsonElement json)
    {
        json = default;
        return content.ValueKind == JsonValueKind.Object && content.TryGetProperty(field, out json);
    }

    /// <summary>A bound value, and the JSON that one call's content has for it.</summary>
    public readonly record struct PickedValue(BoundValue Value, JsonElement Json);
}
