using System.Text.Json.Serialization.Metadata;
using Microsoft.Extensions.Primitives;

namespace Keyway.Http;

/// <summary>
/// Takes a value apart according to its <see cref="ValueStyle"/>, which is OpenAPI's way to say how a list or an object
/// is spelled as text. For example, <c>3|4</c> has two items in the pipe-delimited style. A text that does not follow
/// its style stays in one piece, for the serializer to refuse.
/// </summary>
/// <remarks>
/// "Exploded" is OpenAPI's word for a value whose items each stand by themselves: <c>id=3&amp;id=4</c> is exploded, and
/// <c>id=3,4</c> is not.
/// </remarks>
internal static class StyleParser
{
    // The most levels that a name such as a[b][c] is split into, so that a request cannot nest without limit.
    private const int DeepestNesting = 32;

    /// <summary>
    /// Parses a value that came as one text, in a route or a header. A list is <c>.3,4</c> in the label style,
    /// <c>;id=3,4</c> in the matrix style, and <c>3,4</c> by default.
    /// </summary>
    public static UntypedValue FromText(BoundValue bound, string text) =>
        bound.Style switch
        {
            ValueStyle.Label when text.StartsWith('.') => Split(bound, text[1..]),
            ValueStyle.Matrix => FromMatrix(bound, text),
            _ => Split(bound, text),
        };

    /// <summary>Finds and parses a value among the named texts of a query, of cookies or of a form.</summary>
    /// <param name="bound">The value to find.</param>
    /// <param name="pairs">All the names that came, each with its texts.</param>
    /// <param name="belongsToAnother">
    /// Whether another value uses a name. If the value to find is a dictionary, each name that no other value uses
    /// becomes one of its keys.
    /// </param>
    public static UntypedValue FromPairs(
        BoundValue bound,
        IReadOnlyDictionary<string, StringValues> pairs,
        Func<string, bool> belongsToAnother
    )
    {
        if (bound.Style == ValueStyle.DeepObject)
        {
            return FromDeepObject(bound, pairs);
        }

        if (IsExplodedObject(bound))
        {
            return FromExplodedObject(bound, pairs, belongsToAnother);
        }

        // An exploded list repeats its name, as in id=3&id=4. Otherwise the items share one text, as in id=3,4.
        var value = UntypedValue.OfTexts(pairs.GetValueOrDefault(bound.Name));
        if (!bound.Explode && value.Texts is [var shared])
        {
            return Split(bound, shared);
        }

        return value;
    }

    private static UntypedValue FromMatrix(BoundValue bound, string text)
    {
        // An exploded object does not name itself: ";min=3;max=4".
        if (bound.Explode && TextValueTypes.IsObject(bound.Info))
        {
            return Split(bound, text.TrimStart(';'));
        }

        // A name that the value's [InRoute] attribute gives wins over the name of the route's parameter.
        string name = bound.Declared?.Name ?? bound.Name;
        string prefix = $";{name}=";
        if (!text.StartsWith(prefix, StringComparison.Ordinal))
        {
            return Split(bound, text);
        }

        // An exploded list repeats the prefix, as in ";id=3;id=4". Otherwise it stands once, as in ";id=3,4".
        string afterPrefix = text[prefix.Length..];
        return bound.Explode ? UntypedValue.OfTexts(afterPrefix.Split(prefix)) : Split(bound, afterPrefix);
    }

    /// <summary>Parses names with brackets, such as <c>filter[size][min]=3</c>.</summary>
    private static UntypedValue FromDeepObject(BoundValue bound, IReadOnlyDictionary<string, StringValues> pairs)
    {
        var root = UntypedValue.OfTexts(pairs.GetValueOrDefault(bound.Name));
        string prefix = bound.Name + "[";
        foreach (var (name, texts) in pairs)
        {
            if (!name.StartsWith(prefix, StringComparison.Ordinal) || !name.EndsWith(']'))
            {
                continue;
            }

            string withinOuterBrackets = name[prefix.Length..^1];
            UntypedValue member = root;
            foreach (string memberName in withinOuterBrackets.Split("][", count: DeepestNesting))
            {
                member = member.GetOrAddMember(memberName);
            }

            member.AddTexts(texts);
        }

        return root;
    }

    /// <summary>
    /// Whether the value is an object whose members stand by themselves, as in <c>min=3&amp;max=4</c>.
    /// </summary>
    private static bool IsExplodedObject(BoundValue bound)
    {
        // An object in a form's field comes as JSON, unless the field declares a style.
        bool isFormFieldWithoutStyle = bound.Place == Place.Body && bound.Declared is null;
        bool comesAsJson = bound.Style == ValueStyle.Json || isFormFieldWithoutStyle;
        return bound.Explode && !comesAsJson && TextValueTypes.IsObject(bound.Info);
    }

    private static UntypedValue FromExplodedObject(
        BoundValue bound,
        IReadOnlyDictionary<string, StringValues> pairs,
        Func<string, bool> belongsToAnother
    )
    {
        bool isDictionary = TextValueTypes.CasesOf(bound.Info).Any(type => type.Kind == JsonTypeInfoKind.Dictionary);
        var value = new UntypedValue();
        foreach (var (name, texts) in pairs)
        {
            bool isMember = isDictionary
                ? !belongsToAnother(name)
                : TextValueTypes.MemberTypeOf(bound.Info, name) is not null;
            if (isMember)
            {
                value.GetOrAddMember(name).AddTexts(texts);
            }
        }

        return value;
    }

    /// <summary>
    /// Cuts a text into an object's members or a list's items. A text for any other type stays whole.
    /// </summary>
    private static UntypedValue Split(BoundValue bound, string text)
    {
        if (bound.Style == ValueStyle.Json)
        {
            return Whole(text);
        }

        if (TextValueTypes.IsObject(bound.Info))
        {
            return SplitIntoMembers(bound, text);
        }

        bool mayBeList = TextValueTypes.ItemTypeOf(bound.Info) is not null;
        return mayBeList ? new UntypedValue { Texts = [.. SplitAtDelimiter(bound, text)] } : Whole(text);
    }

    private static UntypedValue SplitIntoMembers(BoundValue bound, string text)
    {
        // An exploded object reads "min=3,max=4". Otherwise names and values take turns: "min,3,max,4".
        string[] pieces = SplitAtDelimiter(bound, text);
        IEnumerable<string[]> members = bound.Explode
            ? pieces.Select(piece => piece.Split('=', count: 2))
            : pieces.Chunk(2);

        var value = new UntypedValue();
        foreach (string[] member in members)
        {
            if (member is not [var name, var memberText])
            {
                return Whole(text);
            }

            value.GetOrAddMember(name).Texts.Add(memberText);
        }

        return value;
    }

    private static string[] SplitAtDelimiter(BoundValue bound, string text)
    {
        if (text.Length == 0)
        {
            return [];
        }

        // A header's list may have spaces after its commas.
        var options = bound.Place == Place.Header ? StringSplitOptions.TrimEntries : StringSplitOptions.None;
        return text.Split(bound.Delimiter, options);
    }

    private static UntypedValue Whole(string text) => new() { Texts = [text] };
}
