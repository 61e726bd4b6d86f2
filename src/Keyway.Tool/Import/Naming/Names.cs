using System.Globalization;

namespace Keyway.Tool.Import;

/// <summary>Gives out names that do not collide. What an earlier import named keeps that name, whatever the document has gained since.</summary>
/// <param name="former">By scope, the keys that had each name.</param>
internal sealed class Names(IReadOnlyDictionary<string, SortedDictionary<string, string[]>> former)
{
    public SortedDictionary<string, SortedDictionary<string, string[]>> Given { get; } = new(StringComparer.Ordinal);

    /// <summary>A hint's key with the way that its type travels. It may have one already.</summary>
    public static string KeyOf(Hint hint, Travel travel) =>
        hint.Key.EndsWith('\t') ? hint.Key : $"{hint.Key}\t{travel}\t";

    /// <param name="name">What tells the scope from others, from one import to the next.</param>
    /// <param name="reserved">Names that nothing may have.</param>
    /// <param name="suffix">What is added to a wish that is reserved.</param>
    public Scope Open(string name, Func<string, bool> reserved, string suffix) =>
        new(former.GetValueOrDefault(name) ?? [], Given[name] = new(StringComparer.Ordinal), reserved, suffix);

    /// <summary>Names differ in more than case, because types are files too.</summary>
    internal sealed class Scope(
        SortedDictionary<string, string[]> former,
        SortedDictionary<string, string[]> given,
        Func<string, bool> reserved,
        string suffix
    )
    {
        private readonly HashSet<string> _taken = new(StringComparer.OrdinalIgnoreCase);
        private readonly HashSet<string> _promised = new(former.Keys, StringComparer.OrdinalIgnoreCase);
        private readonly Dictionary<string, int> _numbers = new(StringComparer.OrdinalIgnoreCase);
        private readonly Dictionary<string, (string Name, int Rank)> _formerly = former
            .Where(entry => Words.IsIdentifier(entry.Key) && !reserved(entry.Key))
            .SelectMany(entry => entry.Value.Select((key, rank) => (key, Was: (entry.Key, rank))))
            .DistinctBy(pair => pair.key)
            .ToDictionary(pair => pair.key, pair => pair.Was);

        /// <summary>The name that one of the keys had, and how near the front that key stood among those that shared it.</summary>
        public (string Name, int Rank)? Former(IEnumerable<string> keys) =>
            keys.Where(_formerly.ContainsKey)
                .Select(key => ((string Name, int Rank)?)_formerly[key])
                .MinBy(was => was!.Value.Rank);

        /// <summary>The former name if it is free, or else the first free wish, or else the last with a number.</summary>
        public string Claim(string[] keys, params IEnumerable<string> wishes)
        {
            string? name = Former(keys)?.Name is { } was && !_taken.Contains(was) ? was : null;
            string last = "";
            foreach (string wish in name is null ? wishes.Select(Words.Identifier) : [])
            {
                last = reserved(wish) ? wish + suffix : wish;
                if (IsFree(last))
                {
                    name = last;
                    break;
                }
            }

            while (name is null)
            {
                string numbered =
                    last
                    + (_numbers[last] = _numbers.GetValueOrDefault(last, 1) + 1).ToString(CultureInfo.InvariantCulture);
                name = IsFree(numbered) ? numbered : null;
            }

            _taken.Add(name);
            given[name] = keys;
            return name;
        }

        public string Claim(string key, string wish) => Claim([key], wish);

        private bool IsFree(string name) => !_taken.Contains(name) && !_promised.Contains(name) && !reserved(name);
    }
}
