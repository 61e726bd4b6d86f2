using System.Globalization;

namespace Keyway.Tool.Import;

/// <summary>The name that something had in the last import.</summary>
/// <param name="Name">The name.</param>
/// <param name="Rank">
/// The position of the thing's key among the keys that the lock file lists for the name. It is 0 for the thing that the
/// name was made for, and higher for things that were merged into it and so shared its name.
/// </param>
internal sealed record FormerName(string Name, int Rank);

/// <summary>
/// Gives out C# names that differ from each other, and that stay the same from one import to the next. Names differ in
/// more than case, because the names of types are file names too.
/// </summary>
/// <remarks>
/// The lock file remembers each name with its <em>keys</em>. A key here is a text that identifies the named thing in
/// the document, such as the place of a schema. A type has several keys if equal schemas were merged into it.
/// </remarks>
internal sealed class NameScope
{
    private readonly SortedDictionary<string, string[]> _given;
    private readonly Func<string, bool> _isReserved;
    private readonly string _suffixIfReserved;
    private readonly Dictionary<string, FormerName> _formerNameOfKey = [];
    private readonly HashSet<string> _taken = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, int> _lastNumberOfStem = new(StringComparer.OrdinalIgnoreCase);

    // The names of the last import. Nothing new may take one, because its former owner may still claim it.
    private readonly HashSet<string> _heldForFormerOwners;

    /// <param name="former">The names of the last import, each with its keys.</param>
    /// <param name="given">Takes the names that are claimed, each with its keys.</param>
    /// <param name="isReserved">Tells the names that nothing may have.</param>
    /// <param name="suffixIfReserved">What is added to a wish (a preferred name) if that name is reserved.</param>
    public NameScope(
        SortedDictionary<string, string[]> former,
        SortedDictionary<string, string[]> given,
        Func<string, bool> isReserved,
        string suffixIfReserved
    )
    {
        _given = given;
        _isReserved = isReserved;
        _suffixIfReserved = suffixIfReserved;
        _heldForFormerOwners = new HashSet<string>(former.Keys, StringComparer.OrdinalIgnoreCase);

        // Users may edit the lock file, so its names are checked.
        foreach (var (name, keys) in former.Where(entry => IsUsable(entry.Key)))
        {
            foreach (var (rank, key) in keys.Index())
            {
                _formerNameOfKey.TryAdd(key, new FormerName(name, rank));
            }
        }
    }

    /// <summary>The former name of the key that has the lowest rank, or null if none of the keys had a name.</summary>
    public FormerName? FormerNameOf(IEnumerable<string> keys) =>
        keys.Select(_formerNameOfKey.GetValueOrDefault).OfType<FormerName>().MinBy(former => former.Rank);

    public string Claim(string key, string wish) => Claim([key], [wish]);

    /// <summary>Gives the former name if that is free, or else the first free wish, or else a numbered name.</summary>
    /// <param name="keys">The keys of the thing to name.</param>
    /// <param name="wishes">Names for it, the best first. They are read only as far as needed.</param>
    public string Claim(string[] keys, IEnumerable<string> wishes)
    {
        string? former = FormerNameOf(keys)?.Name;
        string name = former is null || _taken.Contains(former) ? ChooseNewName(wishes) : former;
        _taken.Add(name);
        _given[name] = keys;
        return name;
    }

    private string ChooseNewName(IEnumerable<string> wishes)
    {
        string candidate = "";
        foreach (string wish in wishes.Select(CSharpNames.Identifier))
        {
            candidate = _isReserved(wish) ? wish + _suffixIfReserved : wish;
            if (IsFree(candidate))
            {
                return candidate;
            }
        }

        return WithFreeNumber(candidate);
    }

    /// <summary>
    /// Gives Pet2, Pet3 and so on for the stem Pet. It resumes from the stem's last number, so that thousands of equal
    /// wishes stay cheap.
    /// </summary>
    private string WithFreeNumber(string stem)
    {
        int number = _lastNumberOfStem.GetValueOrDefault(stem, 1);
        string name;
        do
        {
            number++;
            name = stem + number.ToString(CultureInfo.InvariantCulture);
        } while (!IsFree(name));

        _lastNumberOfStem[stem] = number;
        return name;
    }

    private bool IsUsable(string name) => CSharpNames.IsIdentifier(name) && !_isReserved(name);

    private bool IsFree(string name) =>
        !_taken.Contains(name) && !_heldForFormerOwners.Contains(name) && !_isReserved(name);
}
