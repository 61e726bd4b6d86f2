using System.Collections.ObjectModel;

namespace Keyway;

/// <summary>Makes the read-only dictionaries in which headers are kept. Names match in any case.</summary>
internal static class HeaderSets
{
    public static IReadOnlyDictionary<string, string> Empty => ReadOnlyDictionary<string, string>.Empty;

    /// <summary>Copies headers. The values of a repeated name are joined by commas, as in HTTP.</summary>
    public static IReadOnlyDictionary<string, string> Copy(IEnumerable<KeyValuePair<string, string>> headers)
    {
        return headers
            .GroupBy(header => header.Key, header => header.Value, StringComparer.OrdinalIgnoreCase)
            .ToDictionary(values => values.Key, values => string.Join(", ", values), StringComparer.OrdinalIgnoreCase)
            .AsReadOnly();
    }

    /// <summary>
    /// Joins two sets of headers. If both have a name, the value of <paramref name="winning"/> is kept.
    /// </summary>
    public static IReadOnlyDictionary<string, string> Merge(
        IReadOnlyDictionary<string, string> losing,
        IReadOnlyDictionary<string, string> winning
    )
    {
        if (losing.Count == 0)
        {
            return winning;
        }

        if (winning.Count == 0)
        {
            return losing;
        }

        var merged = new Dictionary<string, string>(losing, StringComparer.OrdinalIgnoreCase);
        foreach (var (name, value) in winning)
        {
            merged[name] = value;
        }

        return merged.AsReadOnly();
    }

    /// <summary>The set that holds one header, after a check that a sender may send it.</summary>
    /// <exception cref="ArgumentException">The name or the value breaks the <see cref="HeaderRules"/>.</exception>
    public static IReadOnlyDictionary<string, string> OfOne(string name, string value)
    {
        HeaderRules.CheckName(name);
        HeaderRules.CheckValue(name, value);
        return Copy([KeyValuePair.Create(name, value)]);
    }
}
