using System.Text.Json.Serialization.Metadata;
using Keyway.Http;
using Microsoft.Extensions.Primitives;

namespace Keyway.AspNetCore;

/// <summary>Undoes the style in which a value was spelled. What is not of that style stays one text, for the serializer to refuse.</summary>
internal static class ValueParser
{
    private const int MostBrackets = 32;

    /// <summary>From a route or a header.</summary>
    public static TextTree FromText(BoundValue value, string text)
    {
        string name = $";{value.Declared?.Name ?? value.Name}=";
        return value.Style switch
        {
            ValueStyle.Label when text.StartsWith('.') => Split(value, text[1..]),
            ValueStyle.Matrix when value.Explode && TextTypes.IsObject(value.Info) => Split(value, text.TrimStart(';')),
            ValueStyle.Matrix when text.StartsWith(name, StringComparison.Ordinal) => value.Explode
                ? new() { Texts = [.. text[name.Length..].Split(name)] }
                : Split(value, text[name.Length..]),
            _ => Split(value, text),
        };
    }

    /// <summary>From a query, cookies or a form.</summary>
    /// <param name="value">The value to find.</param>
    /// <param name="pairs">All that came.</param>
    /// <param name="isTaken">Whether a name is another value's, and so no key of an exploded dictionary.</param>
    public static TextTree FromPairs(
        BoundValue value,
        IReadOnlyDictionary<string, StringValues> pairs,
        Func<string, bool> isTaken
    )
    {
        var tree = new TextTree { Texts = [.. pairs.GetValueOrDefault(value.Name).OfType<string>()] };
        if (value.Style == ValueStyle.DeepObject)
        {
            foreach (
                var (name, texts) in pairs.Where(pair =>
                    pair.Key.StartsWith(value.Name + "[", StringComparison.Ordinal) && pair.Key.EndsWith(']')
                )
            )
            {
                name[(value.Name.Length + 1)..^1]
                    .Split("][", MostBrackets)
                    .Aggregate(tree, (parent, key) => parent.Member(key))
                    .Texts.AddRange(texts.OfType<string>());
            }
        }
        else if (
            value is { Explode: true, Style: not ValueStyle.Json } and not { Place: Place.Body, Declared: null }
            && TextTypes.IsObject(value.Info)
        )
        {
            bool takesAll = TextTypes.Cases(value.Info).Any(option => option.Kind == JsonTypeInfoKind.Dictionary);
            tree = new();
            foreach (
                var (name, texts) in pairs.Where(pair =>
                    takesAll ? !isTaken(pair.Key) : TextTypes.Member(value.Info, pair.Key) is not null
                )
            )
            {
                tree.Member(name).Texts.AddRange(texts.OfType<string>());
            }
        }

        return !value.Explode && value.Style != ValueStyle.DeepObject && tree.Texts is [var only]
            ? Split(value, only)
            : tree;
    }

    private static TextTree Split(BoundValue value, string text)
    {
        bool isObject = TextTypes.IsObject(value.Info);
        if (value.Style == ValueStyle.Json || !(isObject || TextTypes.Item(value.Info) is not null))
        {
            return new() { Texts = [text] };
        }

        // A header's list may have spaces after its commas.
        string[] parts =
            text.Length == 0
                ? []
                : text.Split(
                    value.Delimiter,
                    value.Place == Place.Header ? StringSplitOptions.TrimEntries : StringSplitOptions.None
                );
        string[][] members = !isObject
            ? []
            : [.. value.Explode ? parts.Select(part => part.Split('=', 2)) : parts.Chunk(2)];
        if (!isObject || members.Any(member => member.Length != 2))
        {
            return new() { Texts = isObject ? [text] : [.. parts] };
        }

        var tree = new TextTree();
        Array.ForEach(members, member => tree.Member(member[0]).Texts.Add(member[1]));
        return tree;
    }
}
