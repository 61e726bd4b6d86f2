using System.Text;
using System.Text.Json;

namespace Keyway.Http;

/// <summary>Makes the URL of a call: the base address, then the path, then the query.</summary>
internal sealed class UrlWriter(HttpBinding binding, ValuePicker picker, RivalRoutes rivals)
{
    private const int LargestKeptBuilder = 2048;

    [ThreadStatic]
    private static StringBuilder? t_idleBuilder;

    private readonly UrlPathWriter _pathWriter = new(binding, picker, rivals);

    private readonly QueryValue[] _queryValues =
    [
        .. binding
            .Values.Where(value => value.Place == Place.Query)
            .Select(value => new QueryValue(value, picker.SpellerOf(value, ValueSpeller.UrlEscape))),
    ];

    // A client's base address hardly ever changes, so the latest one is kept taken apart.
    private BaseParts? _latestBase;

    public Uri Write(Uri baseAddress, JsonElement content)
    {
        BaseParts baseParts = PartsOf(baseAddress);
        if (baseParts.WholeUrl is { } known)
        {
            return known;
        }

        StringBuilder url = t_idleBuilder ?? new StringBuilder(capacity: 256);
        t_idleBuilder = null;

        url.Append(baseParts.Prefix);
        _pathWriter.Append(url, content);
        AppendQuery(url, content, baseParts.Query);
        var written = new Uri(url.ToString());

        t_idleBuilder = url.Capacity <= LargestKeptBuilder ? url.Clear() : null;
        if (binding.Values.Length == 0)
        {
            _latestBase = baseParts with { WholeUrl = written };
        }

        return written;
    }

    private BaseParts PartsOf(Uri baseAddress)
    {
        if (_latestBase is { } latest && ReferenceEquals(latest.Address, baseAddress))
        {
            return latest;
        }

        string prefix = baseAddress.GetLeftPart(UriPartial.Path).TrimEnd('/');
        string query = baseAddress.Query is ['?', .. var pairs] ? pairs : "";
        return _latestBase = new BaseParts(baseAddress, prefix, query);
    }

    /// <summary>Appends the content's values, and after them any query that the base address has.</summary>
    private void AppendQuery(StringBuilder url, JsonElement content, string baseQuery)
    {
        int start = url.Length;
        foreach (QueryValue query in _queryValues)
        {
            if (picker.Pick(query.Value, content) is not { } json)
            {
                continue;
            }

            // The usual value is one pair, which needs no list.
            if (query.IsPlain && json.ValueKind is not (JsonValueKind.Array or JsonValueKind.Object))
            {
                StartPair().Append(query.EscapedName).Append('=').Append(query.Speller.AsText(json));
                continue;
            }

            foreach (SpelledPair pair in query.Speller.AsPairs(json))
            {
                StartPair().Append(pair.Name).Append('=').Append(pair.Text);
            }
        }

        if (baseQuery.Length > 0)
        {
            StartPair().Append(baseQuery);
        }

        StringBuilder StartPair() => url.Append(url.Length == start ? '?' : '&');
    }

    private sealed record QueryValue(BoundValue Value, ValueSpeller Speller)
    {
        public string EscapedName { get; } = Uri.EscapeDataString(Value.Name);

        public bool IsPlain { get; } = Value.IsPlain;
    }

    /// <param name="Address">The client's base address.</param>
    /// <param name="Prefix">The address up to its query, with no slash at the end.</param>
    /// <param name="Query">The address's query, with no question mark.</param>
    private sealed record BaseParts(Uri Address, string Prefix, string Query)
    {
        /// <summary>The URL of every call, if the content has no part in it.</summary>
        public Uri? WholeUrl { get; init; }
    }
}
