using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>
/// Picks the case of a <see cref="Union"/> that a JSON value is read as. A case that one of its <see cref="CaseTags"/>
/// rules out is no candidate. A discriminator, which is a field such as <c>"kind": "card"</c>, decides if it names
/// exactly one of the others. Otherwise each candidate gets a <see cref="FitCost"/>, and the cheapest wins; of equally
/// cheap cases, the first. <see cref="ObjectFit"/> gives the cost of an object, and <see cref="ScalarFit"/> that of a
/// single value.
/// </summary>
/// <remarks>
/// The costs look at only a few levels and items of the JSON. Trying to deserialize each case in turn would take time
/// that is exponential in the depth of a recursive union.
/// </remarks>
internal static class UnionFit
{
    /// <summary>Gives the case that the JSON fits best, or null if no case can read it.</summary>
    public static UnionCase? Choose(UnionCase[] cases, JsonElement json, JsonSerializerOptions options) =>
        Weigh(cases, json, options).Case;

    /// <summary>Gives the case that the JSON fits best, and tells how clear that choice is.</summary>
    public static UnionChoice Weigh(UnionCase[] cases, JsonElement json, JsonSerializerOptions options)
    {
        UnionCase[] candidates = Candidates(cases, json, options);
        if (candidates is [var only] && only.IsToldBy(json, options))
        {
            return new UnionChoice(only, FitCost.Exact);
        }

        UnionChoice quick = Cheapest(candidates, json, options, FitReach.Quick);
        return quick.Rival is null ? quick : Cheapest(candidates, json, options, FitReach.Thorough);
    }

    /// <summary>Gives the cases that an object is valid for, the best fit first.</summary>
    public static UnionCase[] AllThatFit(UnionCase[] cases, JsonElement json, JsonSerializerOptions options) =>
        Candidates(cases, json, options)
            .Select(candidate => (Case: candidate, Cost: CaseCost(candidate, json, options, FitReach.Quick)))
            .Where(fit => fit.Cost < FitCost.MissingField && !HasForbiddenField(fit.Case, json, options))
            .OrderBy(fit => fit.Cost)
            .Select(fit => fit.Case)
            .ToArray();

    /// <summary>Tells how badly a JSON value fits a type.</summary>
    public static long Cost(JsonElement json, Type type, JsonSerializerOptions options, FitReach reach)
    {
        JsonTypeInfo info = InnerValue.InfoOf(type, options);
        if (info.Converter is IUnionConverter union)
        {
            return reach.IsSpent
                ? FitCost.Exact
                : Cheapest(Candidates(union.Cases, json, options), json, options, reach.Deeper).Cost;
        }

        switch (info.Kind)
        {
            case JsonTypeInfoKind.None:
                return ScalarFit.Cost(json, info);
            case JsonTypeInfoKind.Object when json.ValueKind == JsonValueKind.Object:
                return reach.IsSpent ? FitCost.Exact : ObjectCost(json, info, reach.Deeper);
            case JsonTypeInfoKind.Dictionary when json.ValueKind == JsonValueKind.Object:
                // A dictionary takes any field names, so it is a looser fit than a type that declares those fields.
                IEnumerable<JsonElement> values = json.EnumerateObject().Select(entry => entry.Value);
                return FitCost.Loose + ItemsCost(values, info, reach);
            case JsonTypeInfoKind.Enumerable when json.ValueKind == JsonValueKind.Array:
                return ItemsCost(json.EnumerateArray(), info, reach);
            default:
                return FitCost.Impossible;
        }
    }

    private static long ObjectCost(JsonElement json, JsonTypeInfo type, FitReach reach) =>
        ClosedHierarchy.Is(type) ? ClosedHierarchy.Cost(json, type, reach) : ObjectFit.Cost(json, type, reach);

    /// <summary>
    /// Of the cases that no tag rules out, gives those that a discriminator names, or else those that no discriminator
    /// rules out.
    /// </summary>
    private static UnionCase[] Candidates(UnionCase[] cases, JsonElement json, JsonSerializerOptions options)
    {
        UnionCase[] named = Where(TagMatch.Fits);
        return named.Length > 0 ? named : Where(TagMatch.Undecided);

        UnionCase[] Where(TagMatch discriminator) =>
            Array.FindAll(cases, option =>
                option.Match(json) == discriminator && CaseTags.Match(option, json, options) != TagMatch.RulesOut
            );
    }

    private static UnionChoice Cheapest(
        UnionCase[] candidates,
        JsonElement json,
        JsonSerializerOptions options,
        FitReach reach
    )
    {
        var cheapest = new UnionChoice(Case: null, FitCost.Impossible);
        foreach (UnionCase candidate in candidates)
        {
            long cost = CaseCost(candidate, json, options, reach);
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

    private static long CaseCost(UnionCase candidate, JsonElement json, JsonSerializerOptions options, FitReach reach)
    {
        long cost = Cost(json, candidate.Type, options, reach);

        // A catch-all case fits nearly every value. Its cost is raised, so that it wins only if the other cases would
        // fail to read the value.
        if (TakesAnything(candidate.Type))
        {
            return Math.Max(cost, FitCost.LastResort);
        }

        bool isForbidden = cost != FitCost.Impossible && HasForbiddenField(candidate, json, options);
        return isForbidden ? cost + FitCost.ForbiddenField : cost;
    }

    private static bool HasForbiddenField(UnionCase candidate, JsonElement json, JsonSerializerOptions options)
    {
        if (!candidate.IsClosed || json.ValueKind != JsonValueKind.Object)
        {
            return false;
        }

        JsonTypeInfo type = options.GetTypeInfo(candidate.Type);
        return json.EnumerateObject()
            .Any(field =>
                field.Name != candidate.Discriminator?.Field && ObjectFit.FindProperty(type, field.Name) is null
            );
    }

    private static bool TakesAnything(Type type) =>
        type == typeof(JsonElement) || type == typeof(Dictionary<string, JsonElement>);

    private static long ItemsCost(IEnumerable<JsonElement> items, JsonTypeInfo collection, FitReach reach)
    {
        if (reach.IsSpent)
        {
            return FitCost.Exact;
        }

        long sum = 0;
        long worst = 0;
        foreach (JsonElement item in items.Take(reach.Items).Where(item => item.ValueKind != JsonValueKind.Null))
        {
            long cost = FitCost.OfPart(Cost(item, collection.ElementType!, collection.Options, reach.Deeper));
            sum += cost;
            worst = Math.Max(worst, cost);
        }

        // Small flaws in many items must not add up to the cost of a value that cannot be read.
        return worst < FitCost.MissingField ? Math.Min(sum, FitCost.ManyFlawedItems) : sum;
    }
}
