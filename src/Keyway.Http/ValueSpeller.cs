using System.Text.Json;

namespace Keyway.Http;

/// <summary>Spells a value as text in its style. What the other side could not read back as it was is refused.</summary>
/// <param name="value">Where the value goes, and how.</param>
/// <param name="escape">Escapes a name or a text, but not what the style puts between them.</param>
/// <param name="refuse">Makes the error for a reason.</param>
internal sealed class ValueSpeller(BoundValue value, Func<string, string> escape, Func<string, Exception> refuse)
{
    /// <summary>For a route or a header.</summary>
    public string AsText(JsonElement json) =>
        (value.Style, value.Explode, json.ValueKind) switch
        {
            (ValueStyle.Json, _, _) => escape(json.GetRawText()),
            (ValueStyle.Label, _, _) => "." + Joined(json),
            (ValueStyle.Matrix, true, JsonValueKind.Object) => ";" + Joined(json),
            (ValueStyle.Matrix, true, JsonValueKind.Array) => string.Concat(
                json.EnumerateArray().Select(item => MatrixName + Piece(Text(item)))
            ),
            (ValueStyle.Matrix, _, _) => MatrixName + Joined(json),
            _ => Joined(json),
        };

    /// <summary>For a query, a cookie or a form.</summary>
    public IEnumerable<(string Name, string Text)> AsPairs(JsonElement json) =>
        (value.Style, value.Explode, json.ValueKind) switch
        {
            (ValueStyle.Json, _, _) => [(escape(value.Name), escape(json.GetRawText()))],
            (ValueStyle.DeepObject, _, _) => Deep(value.Name, json),
            (_, _, JsonValueKind.Array) when value.MarksEmptyList && json.GetArrayLength() == 0 =>
            [
                (escape(value.Name + "[]"), ""),
            ],
            (_, true, JsonValueKind.Array) => json.EnumerateArray()
                .Select(item => (escape(value.Name), escape(TextOrJson(item)))),
            (_, true, JsonValueKind.Object) when value is not { Place: Place.Body, Declared: null } => Members(json)
                .SelectMany(member =>
                    (
                        member.Value.ValueKind == JsonValueKind.Array
                            ? [.. member.Value.EnumerateArray()]
                            : new[] { member.Value }
                    ).Select(item => (escape(member.Name), escape(Text(item))))
                ),
            (_, true, _) => [(escape(value.Name), escape(TextOrJson(json)))],
            (_, _, JsonValueKind.Array) when json.GetArrayLength() == 0 => [],
            _ => [(escape(value.Name), Joined(json))],
        };

    private string MatrixName => $";{escape(value.Declared?.Name ?? value.Name)}=";

    private string Joined(JsonElement json)
    {
        string delimiter = value.Delimiter is ' ' or '|'
            ? escape(value.Delimiter.ToString())
            : value.Delimiter.ToString();
        return json.ValueKind switch
        {
            JsonValueKind.Array when json.GetArrayLength() == 1 && Text(json[0]).Length == 0 => throw refuse(
                $"In {value.Name}, one empty item could not be told from none."
            ),
            JsonValueKind.Array => string.Join(delimiter, json.EnumerateArray().Select(item => Piece(Text(item)))),
            JsonValueKind.Object => string.Join(
                delimiter,
                Members(json)
                    .Select(member =>
                        Piece(member.Name, value.Explode ? "=" : "")
                        + (value.Explode ? "=" : delimiter)
                        + Piece(Text(member.Value))
                    )
            ),
            _ => escape(Text(json)),
        };
    }

    private IEnumerable<(string Name, string Text)> Deep(string name, JsonElement json) =>
        json.ValueKind switch
        {
            JsonValueKind.Object => Members(json)
                .SelectMany(member => Deep($"{name}[{Key(member.Name)}]", member.Value)),
            JsonValueKind.Array => json.EnumerateArray().SelectMany((item, index) => Deep($"{name}[{index}]", item)),
            _ => [(escape(name), escape(Text(json)))],
        };

    private string Key(string name) =>
        name.Length == 0 || name.AsSpan().ContainsAny('[', ']')
            ? throw refuse($"A key in {value.Name} cannot be empty or hold a bracket.")
            : name;

    // Servers decode before they split, so escaping the delimiter would not keep it apart.
    private string Piece(string text, string alsoBarred = "") =>
        text.AsSpan().ContainsAny(value.Delimiter + alsoBarred)
            ? throw refuse(
                $"The parts of {value.Name} share one text, so none can hold '{text[text.AsSpan().IndexOfAny(value.Delimiter + alsoBarred)]}'."
            )
            : escape(text);

    private static IEnumerable<JsonProperty> Members(JsonElement json) =>
        json.EnumerateObject().Where(member => member.Value.ValueKind != JsonValueKind.Null);

    private string TextOrJson(JsonElement json) =>
        json.ValueKind is JsonValueKind.Object or JsonValueKind.Array && !(value.IsPlain && value.Place != Place.Body)
            ? json.GetRawText()
            : Text(json);

    private string Text(JsonElement json) =>
        json.ValueKind switch
        {
            JsonValueKind.String => json.GetString()!,
            JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => json.GetRawText(),
            _ => throw refuse($"{value.Name} travels as text, so it cannot hold {JsonText.Describe(json.ValueKind)}."),
        };
}
