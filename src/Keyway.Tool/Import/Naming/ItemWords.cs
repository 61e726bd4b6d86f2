using System.Collections.Concurrent;
using Humanizer;

namespace Keyway.Tool.Import;

/// <summary>Names one item of a list after the list: Cookies gives Cookie, and Data gives DataItem.</summary>
internal static class ItemWords
{
    // Humanizer tries dozens of patterns on each word, and documents repeat their words.
    private static readonly ConcurrentDictionary<string, string> Singulars = [];

    /// <summary>Humanizer is slow to compile its patterns, so it does that while the document is being read.</summary>
    public static void WarmUp() => _ = Task.Run(() => For("Items"));

    public static string For(string listName)
    {
        string lastWord = CSharpNames.WordsOf(listName)[^1];
        string singular = Singulars.GetOrAdd(lastWord, SingularOf);
        return singular == lastWord ? listName + "Item" : listName[..^lastWord.Length] + singular;
    }

    private static string SingularOf(string word)
    {
        // Nobody would call a type Datum or Medium. A word as short as Os or As is seldom a plural.
        bool staysWhole = word.Length < 3 || (word.EndsWith('a') && word != "Criteria");
        bool endsLikeSingular = word is [.., 's' or 'u' or 'i', 's'] and not ("Menus" or "Skus" or "Uris" or "Apis");
        if (staysWhole || endsLikeSingular)
        {
            return word;
        }

        return word.Singularize(inputIsKnownToBePlural: false);
    }
}
