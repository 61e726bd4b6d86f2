using System.Text.RegularExpressions;

namespace Keyway.Http;

/// <summary>Reads a <c>Link</c> header (RFC 8288), such as <c>&lt;/pets?page=2&gt;; rel="next"</c>.</summary>
internal static partial class LinkHeader
{
    /// <summary>Gives the address of the first link to the next page, as the header spells it, or null.</summary>
    public static string? FindNext(string header)
    {
        foreach (Match link in Link().Matches(header))
        {
            // A link with an anchor leads on from some other resource.
            if (ParameterOf(link, "anchor") is not null)
            {
                continue;
            }

            // One link may have several relations, as in rel="next last".
            string[] relations = (ParameterOf(link, "rel") ?? "").Split(' ');
            if (relations.Contains("next", StringComparer.OrdinalIgnoreCase))
            {
                return link.Groups["target"].Value;
            }
        }

        return null;
    }

    private static string? ParameterOf(Match link, string name)
    {
        foreach (Capture parameter in link.Groups["parameter"].Captures)
        {
            string[] nameAndValue = parameter.Value.Split('=', count: 2, StringSplitOptions.TrimEntries);
            if (nameAndValue[0].Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                return nameAndValue.ElementAtOrDefault(1)?.Trim('"') ?? "";
            }
        }

        return null;
    }

    // A comma or a semicolon within the brackets or within quotes ends nothing. The groups never give text back, so
    // the time grows only with the header's length.
    [GeneratedRegex("""<(?<target>[^<>]*)>(?>\s*;(?<parameter>(?>"(?>\\.|[^"\\])*"|[^";,])*))*""")]
    private static partial Regex Link();
}
