using System.Text.Json;

namespace Keyway.Http;

/// <summary>
/// Spells the JSON of one value as text, in the value's <see cref="ValueStyle"/>. For example, the list <c>[3,4]</c>
/// becomes <c>3,4</c> in a route, and <c>id=3&amp;id=4</c> in a query. A value is refused if the server could not read
/// it back as it was.
/// </summary>
/// <remarks>
/// "Exploded" is OpenAPI's word for a value whose items each stand by themselves: <c>id=3&amp;id=4</c> is exploded, and
/// <c>id=3,4</c> is not.
/// </remarks>
/// <param name="value">The value's name, place and style.</param>
/// <param name="escape">Escapes a name or a text. The punctuation that a style adds is left as it is.</param>
/// <param name="refuse">Makes the exception to throw, from the reason why the value is refused.</param>
internal sealed class ValueSpeller(BoundValue value, Func<string, string> escape, Func<string, Exception> refuse)
{
    /// <summary>The escaping for a route, a query, a cookie and a URL-encoded form.</summary>
    public static readonly Func<string, string> UrlEscape = Uri.EscapeDataString;

    /// <summary>The escaping for a header and a multipart form, which take text as it is.</summary>
    public static readonly Func<string, string> NoEscape = static text => text;

    // A name is always escaped in full. Only a text may keep its reserved characters.
    private readonly Func<string, string> _escapeText =
        escape == UrlEscape ? ReservedEscaping.For(value) ?? escape : escape;

    /// <summary>The items of an array. Any other JSON counts as a list of one item.</summary>
    public static JsonElement[] ItemsOrSelf(JsonElement json) =>
        json.ValueKind == JsonValueKind.Array ? [.. json.EnumerateArray()] : [json];

    /// <summary>
    /// Spells the value as one text, for a route or a header. A list is <c>.3,4</c> in the label style, <c>;id=3,4</c>
    /// in the matrix style, and <c>3,4</c> by default.
    /// </summary>
    public string AsText(JsonElement json) =>
        value.Style switch
        {
            ValueStyle.Json => escape(json.GetRawText()),
            ValueStyle.Label => "." + Joined(json),
            ValueStyle.Matrix => MatrixText(json),
            _ => Joined(json),
        };

    /// <summary>Spells the value as pairs of a name and a text, for a query, a cookie or a form.</summary>
    public IEnumerable<SpelledPair> AsPairs(JsonElement json)
    {
        if (value.Style == ValueStyle.Json)
        {
            return [EscapedPair(value.Name, json.GetRawText())];
        }

        if (value.Style == ValueStyle.DeepObject)
        {
            return DeepPairs(value.Name, json);
        }

        if (json.ValueKind == JsonValueKind.Array && json.GetArrayLength() == 0)
        {
            // An empty list has no item to send. Where it must differ from a missing list, it is sent as "id[]=".
            return value.MarksEmptyList ? [EscapedPair(value.Name + "[]", "")] : [];
        }

        return value.Explode ? ExplodedPairs(json) : [new SpelledPair(escape(value.Name), Joined(json))];
    }

    /// <summary>Spells <c>;id=3,4</c>. Exploded, a list is <c>;id=3;id=4</c> and an object <c>;x=1;y=2</c>.</summary>
    private string MatrixText(JsonElement json)
    {
        if (value.Explode && json.ValueKind == JsonValueKind.Object)
        {
            return ";" + Joined(json);
        }

        string name = escape(value.Declared?.Name ?? value.Name);
        if (value.Explode && json.ValueKind == JsonValueKind.Array)
        {
            return string.Concat(json.EnumerateArray().Select(item => $";{name}={ItemText(item)}"));
        }

        return $";{name}={Joined(json)}";
    }

    /// <summary>Gives each item or member its own pair: <c>id=3&amp;id=4</c>, or <c>x=1&amp;y=2</c>.</summary>
    private IEnumerable<SpelledPair> ExplodedPairs(JsonElement json)
    {
        // In a form, an object is sent as JSON unless a style is declared for its field.
        bool keepsObjectWhole = value.Place == Place.Body && value.Declared is null;
        if (json.ValueKind == JsonValueKind.Object && !keepsObjectWhole)
        {
            return MembersOf(json).SelectMany(PairsOfMember);
        }

        if (json.ValueKind == JsonValueKind.Array)
        {
            return json.EnumerateArray().Select(item => EscapedPair(value.Name, TextOrJson(item)));
        }

        return [EscapedPair(value.Name, TextOrJson(json))];
    }

    private IEnumerable<SpelledPair> PairsOfMember(JsonProperty member) =>
        ItemsOrSelf(member.Value).Select(item => EscapedPair(member.Name, ScalarText(item)));

    /// <summary>Gives a pair for each scalar at any depth, named by its path: <c>filter[tags][0]=new</c>.</summary>
    private IEnumerable<SpelledPair> DeepPairs(string path, JsonElement json)
    {
        if (json.ValueKind == JsonValueKind.Object)
        {
            return MembersOf(json).SelectMany(member => DeepPairs(PathOfMember(path, member.Name), member.Value));
        }

        if (json.ValueKind == JsonValueKind.Array)
        {
            return json.EnumerateArray().SelectMany((item, index) => DeepPairs($"{path}[{index}]", item));
        }

        return [EscapedPair(path, ScalarText(json))];
    }

    private string PathOfMember(string path, string key)
    {
        if (key.Length == 0 || key.AsSpan().ContainsAny('[', ']'))
        {
            throw refuse($"A key in {value.Name} cannot be empty or hold a bracket.");
        }

        return $"{path}[{key}]";
    }

    /// <summary>Puts all items or members into one escaped text, with the style's delimiter between them.</summary>
    private string Joined(JsonElement json) =>
        json.ValueKind switch
        {
            JsonValueKind.Array => JoinedItems(json),
            JsonValueKind.Object => string.Join(SpelledDelimiter(), MembersOf(json).Select(MemberText)),
            _ => _escapeText(ScalarText(json)),
        };

    private string JoinedItems(JsonElement list)
    {
        // Both [""] and [] would be spelled as an empty text.
        if (list.GetArrayLength() == 1 && ScalarText(list[0]).Length == 0)
        {
            throw refuse($"In {value.Name}, one empty item could not be told from none.");
        }

        return string.Join(SpelledDelimiter(), list.EnumerateArray().Select(ItemText));
    }

    /// <summary>Spells a member within a joined text: <c>x,1</c>, or exploded <c>x=1</c>.</summary>
    private string MemberText(JsonProperty member)
    {
        if (value.Explode)
        {
            return EscapePiece(member.Name, separators: [value.Delimiter, '=']) + "=" + ItemText(member.Value);
        }

        return EscapePiece(member.Name, separators: [value.Delimiter]) + SpelledDelimiter() + ItemText(member.Value);
    }

    private string ItemText(JsonElement item) => EscapePiece(ScalarText(item), separators: [value.Delimiter]);

    /// <summary>
    /// Escapes one piece of a joined text, and refuses a piece that holds a separator. Escaping the separator would not
    /// help, because servers decode a text before they split it.
    /// </summary>
    private string EscapePiece(string piece, ReadOnlySpan<char> separators)
    {
        int index = piece.AsSpan().IndexOfAny(separators);
        if (index >= 0)
        {
            throw refuse($"The parts of {value.Name} share one text, so none can hold '{piece[index]}'.");
        }

        return _escapeText(piece);
    }

    /// <summary>A space and a pipe cannot stand in a URL, so those two delimiters are escaped.</summary>
    private string SpelledDelimiter()
    {
        string delimiter = value.Delimiter.ToString();
        return value.Delimiter is ' ' or '|' ? escape(delimiter) : delimiter;
    }

    /// <summary>
    /// Spells a scalar as its text, and a nested object or list as JSON. The exception is a "plain" value of the query,
    /// which is a scalar or a list in the default style: a nested object or list in such a value is refused.
    /// </summary>
    private string TextOrJson(JsonElement json)
    {
        bool isNested = json.ValueKind is JsonValueKind.Object or JsonValueKind.Array;
        bool mayBeJson = value.Place == Place.Body || !value.IsPlain;
        return isNested && mayBeJson ? json.GetRawText() : ScalarText(json);
    }

    private string ScalarText(JsonElement json) =>
        json.ValueKind switch
        {
            JsonValueKind.String => json.GetString()!,
            JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => json.GetRawText(),
            _ => throw refuse($"{value.Name} travels as text, so it cannot hold {JsonText.Describe(json.ValueKind)}."),
        };

    private SpelledPair EscapedPair(string name, string text) => new(escape(name), _escapeText(text));

    /// <summary>
    /// The members of an object that are not null. Null members are left out, because text cannot say null.
    /// </summary>
    private static IEnumerable<JsonProperty> MembersOf(JsonElement json) =>
        json.EnumerateObject().Where(member => member.Value.ValueKind != JsonValueKind.Null);
}
