using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>
/// Picks the case of a <see cref="Union"/> that a JSON value is read as. A discriminator, which is a field such as
/// <c>"kind": "card"</c>, decides if it names exactly one case. Otherwise each candidate gets a <see cref="FitCost"/>,
/// and the cheapest wins; of equally cheap cases, the first. <see cref="ObjectFit"/> gives the cost of an object, and
/// <see cref="ScalarFit"/> that of a single value.
/// </summary>
/// <remarks>
/// The costs look at only a few levels and items of the JSON. Trying to deserialize each case in turn would take time
/// that is exponential in the depth of a recursive union.
/// </remarks>
internal static class UnionFit
{
    public const int LevelsExamined = 4;
    private const int ItemsExamined = 8;

    /// <summary>Gives the case that the JSON fits best, or null if no case can read it.</summary>
    public static UnionCase? Choose(UnionCase[] cases, JsonElement json, JsonSerializerOptions options) =>
        Weigh(cases, json, options).Case;

    /// <summary>Gives the case that the JSON fits best, and tells how clear that choice is.</summary>
    public static UnionChoice Weigh(UnionCase[] cases, JsonElement json, JsonSerializerOptions options)
    {
        UnionCase[] candidates = Candidates(cases, json);
        if (candidates is [var only] && only.Match(json) == DiscriminatorMatch.NamesThisCase)
        {
            return new UnionChoice(only, FitCost.Exact);
        }

        return Cheapest(candidates, json, options, LevelsExamined);
    }

    /// <summary>
    /// Tells how badly a JSON value fits a type. It looks only <paramref name="levelsLeft"/> levels into the value, and
    /// counts anything deeper as an exact fit.
    /// </summary>
    public static long Cost(JsonElement json, Type type, JsonSerializerOptions options, int levelsLeft)
    {
        JsonTypeInfo info = InnerValue.InfoOf(type, options);
        if (info.Converter is IUnionConverter union)
        {
            return levelsLeft == 0
                ? FitCost.Exact
                : Cheapest(Candidates(union.Cases, json), json, options, levelsLeft - 1).Cost;
        }

        switch (info.Kind)
        {
            case JsonTypeInfoKind.None:
                return ScalarFit.Cost(json, info);
            case JsonTypeInfoKind.Object when json.ValueKind == JsonValueKind.Object:
                return levelsLeft == 0 ? FitCost.Exact : ObjectCost(json, info, levelsLeft - 1);
            case JsonTypeInfoKind.Dictionary when json.ValueKind == JsonValueKind.Object:
                // A dictionary takes any field names, so it is a looser fit than a type that declares those fields.
                IEnumerable<JsonElement> values = json.EnumerateObject().Select(entry => entry.Value);
                return FitCost.Loose + ItemsCost(values, info, levelsLeft);
            case JsonTypeInfoKind.Enumerable when json.ValueKind == JsonValueKind.Array:
                return ItemsCost(json.EnumerateArray(), info, levelsLeft);
            default:
                return FitCost.Impossible;
        }
    }

    private static long ObjectCost(JsonElement json, JsonTypeInfo type, int levelsLeft) =>
        ClosedHierarchy.Is(type)
            ? ClosedHierarchy.Cost(json, type, levelsLeft)
            : ObjectFit.Cost(json, type, levelsLeft);

    /// <summary>Gives the cases that a discriminator names, or else those that no discriminator rules out.</summary>
    private static UnionCase[] Candidates(UnionCase[] cases, JsonElement json)
    {
        UnionCase[] named = Array.FindAll(cases, option => option.Match(json) == DiscriminatorMatch.NamesThisCase);
        if (named.Length > 0)
        {
            return named;
        }

        return Array.FindAll(cases, option => option.Match(json) == DiscriminatorMatch.Undecided);
    }

    private static UnionChoice Cheapest(
        UnionCase[] candidates,
        JsonElement json,
        JsonSerializerOptions options,
        int levelsLeft
    )
    {
        var cheapest = new UnionChoice(Case: null, FitCost.Impossible);
        foreach (UnionCase candidate in candidates)
        {
            long cost = Cost(json, candidate.Type, options, levelsLeft);

            // A catch-all case fits nearly every value. Its cost is raised, so that it wins only if the other cases
            // would fail to read the value.
            if (TakesAnything(candidate.Type))
            {
                cost = Math.Max(cost, FitCost.LastResort);
            }

            bool isTie = cheapest.Case is not null && cost == cheapest.Cost;
            if (cost < cheapest.Cost || (isTie && candidate.Rank < cheapest.Case!.Rank))
            {
                cheapest = new UnionChoice(candidate, cost);
            }
            else if (isTie && candidate.Rank == cheapest.Case!.Rank)
            {
                cheapest = cheapest with { Rival = candidate };
            }
        }

        return cheapest;
    }

    private static bool TakesAnything(Type type) =>
        type == typeof(JsonElement) || type == typeof(Dictionary<string, JsonElement>);

    private static long ItemsCost(IEnumerable<JsonElement> items, JsonTypeInfo collection, int levelsLeft)
    {
        if (levelsLeft == 0)
        {
            return FitCost.Exact;
        }

        return items
            .Take(ItemsExamined)
            .Where(item => item.ValueKind != JsonValueKind.Null)
            .Sum(item => FitCost.OfPart(Cost(item, collection.ElementType!, collection.Options, levelsLeft - 1)));
    }
}
