using System.Text.RegularExpressions;

namespace Keyway.Tool.Import;

/// <summary>Names the schema's class after the document's title: "Train Travel API v2" gives TrainTravel.</summary>
internal static partial class SchemaNamer
{
    private const int MostWords = 3;

    public static string Name(DocumentNode document, NameRegistry names)
    {
        // The name is claimed from a scope so that the lock file remembers it, and a new title does not change it.
        NameScope scope = names.OpenScope("schema", ReservedNames.IsReservedForTypes, suffixIfReserved: "Service");
        return scope.Claim(key: "name", wish: WishFrom(document["info"]?["title"]?.Text ?? ""));
    }

    /// <summary>The name of the second schema, which holds the webhooks.</summary>
    public static string ForWebhooks(string schemaName) => schemaName + "Webhooks";

    /// <summary>
    /// Cuts the title at filler words such as "the" and "API", and takes the first piece that has words. "The Train
    /// Travel API for Europe" gives TrainTravel.
    /// </summary>
    private static string WishFrom(string title)
    {
        foreach (string run in Filler().Split(title))
        {
            string[] words = [.. run.Split(' ').Where(word => word.Any(char.IsLetter)).Take(MostWords)];
            if (words.Length > 0)
            {
                return CSharpNames.Pascal(string.Join(' ', words));
            }
        }

        return "Service";
    }

    [GeneratedRegex(@"'s\b|\b(?:api|rest|official|openapi|the|an?|for|of|with|v[0-9.]+)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Filler();
}
