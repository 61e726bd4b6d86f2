using System.Text.RegularExpressions;
using Keyway.Shared;

namespace Keyway.Http;

/// <summary>
/// The routes of a schema that could receive a request which was meant for one action. For example, a call to
/// <c>/users/{name}</c> with the name "me" would reach <c>/users/me</c>. <see cref="UrlWriter"/> asks this class, so
/// that it can refuse such a value before the wrong action runs.
/// </summary>
internal sealed class RivalRoutes
{
    private readonly HttpRoute _route;

    // The routes with the same verb and number of segments. The action's own route is among them, but does no harm:
    // IsPreferred and MayMatchSamePaths are both false for it.
    private readonly HttpRoute[] _rivals;
    private readonly HttpRoute[] _preferredRivals;

    /// <param name="route">The route of the action that is called.</param>
    /// <param name="allRoutes">The schema's routes. They are lazy, because listing them loads every action.</param>
    public RivalRoutes(HttpRoute route, Lazy<HttpRoute[]> allRoutes)
    {
        _route = route;

        // A route without parameters has no value that could lead elsewhere.
        _rivals = route.Parameters.Any() ? Array.FindAll(allRoutes.Value, HasSameVerbAndLength) : [];
        _preferredRivals = Array.FindAll(_rivals, rival => IsPreferred(rival) && MayMatchSamePaths(rival));
    }

    /// <summary>
    /// The kinds of segment, in the order in which a server prefers them: <c>me</c>, then <c>v{version}</c>, then
    /// <c>{name}</c>.
    /// </summary>
    private enum SegmentRank
    {
        FixedText,
        TextAndParameters,
        ParameterAlone,
    }

    /// <summary>Whether any path of the action's route could go to another route.</summary>
    public bool MayLose => _preferredRivals.Length > 0;

    /// <summary>Finds a route that a server would pick for a path, in place of the action's own route.</summary>
    /// <param name="escapedPath">The segments of the path, as they stand in the URL.</param>
    public HttpRoute? FindWinner(string[] escapedPath)
    {
        string[] path = Array.ConvertAll(escapedPath, Uri.UnescapeDataString);
        return Array.Find(_preferredRivals, rival => Matches(rival, path));
    }

    /// <summary>
    /// Whether another route might receive a request whose path fails to match the action's own route. For example,
    /// <c>/{name}</c> receives what <c>/v{version}</c> does not match.
    /// </summary>
    public bool HasFallback() => Array.Exists(_rivals, MayMatchSamePaths);

    private bool HasSameVerbAndLength(HttpRoute other) =>
        other.Verb == _route.Verb && other.Segments.Length == _route.Segments.Length;

    /// <summary>Whether a server tries the rival first. The first segment where the ranks differ decides.</summary>
    private bool IsPreferred(HttpRoute rival)
    {
        for (int i = 0; i < rival.Segments.Length; i++)
        {
            SegmentRank rivalRank = RankOf(rival.Segments[i]);
            SegmentRank ownRank = RankOf(_route.Segments[i]);
            if (rivalRank != ownRank)
            {
                return rivalRank < ownRank;
            }
        }

        return false;
    }

    private static SegmentRank RankOf(RoutePart[] segment) =>
        segment switch
        {
            [{ IsParameter: false }] => SegmentRank.FixedText,
            [{ IsParameter: true }] => SegmentRank.ParameterAlone,
            _ => SegmentRank.TextAndParameters,
        };

    private static bool Matches(HttpRoute rival, string[] path) =>
        rival.Segments.Zip(path).All(pair => SegmentMatches(pair.First, pair.Second));

    private static bool SegmentMatches(RoutePart[] segment, string text)
    {
        if (segment is [var only])
        {
            return only.IsParameter || text.Equals(only.Text, StringComparison.OrdinalIgnoreCase);
        }

        const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.Singleline;
        string pattern = string.Concat(segment.Select(part => part.IsParameter ? ".+" : Regex.Escape(part.Text)));
        return Regex.IsMatch(text, $"^{pattern}$", Options);
    }

    private bool MayMatchSamePaths(HttpRoute rival)
    {
        // A pattern is a route without its parameters' names, such as /users/{}. This test skips the action's own
        // route.
        if (rival.Pattern == _route.Pattern)
        {
            return false;
        }

        return rival.Segments.Zip(_route.Segments).All(pair => MayMatchSameText(pair.First, pair.Second));
    }

    /// <summary>Two segments exclude each other only if both are fixed texts, and those texts differ.</summary>
    private static bool MayMatchSameText(RoutePart[] first, RoutePart[] second)
    {
        bool hasParameter = first.Concat(second).Any(part => part.IsParameter);
        return hasParameter || first[0].Text.Equals(second[0].Text, StringComparison.OrdinalIgnoreCase);
    }
}
