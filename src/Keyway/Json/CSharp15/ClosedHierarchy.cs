using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>
/// Lets a closed class of C# 15 travel as if [JsonDerivedType] listed each derived class by its name. The serializer of
/// .NET 10 would write only the fields of the closed class itself.
/// </summary>
internal static class ClosedHierarchy
{
    private static readonly ConditionalWeakTable<JsonTypeInfo, JsonPolymorphismOptions> Known = [];

    public static bool Is(JsonTypeInfo type) => type.PolymorphismOptions is not null && Known.TryGetValue(type, out _);

    /// <summary>A modifier of the serializer's metadata. It lists the derived classes, unless the user has.</summary>
    public static void ListDerivedTypes(JsonTypeInfo type, IJsonTypeInfoResolver resolver)
    {
        if (type.Kind == JsonTypeInfoKind.None || CompilerMarks.FindClosed(type.Type) is null)
        {
            return;
        }

        JsonPolymorphismOptions polymorphism = type.PolymorphismOptions ??= new();
        Known.AddOrUpdate(type, polymorphism);
        if (polymorphism.DerivedTypes.Count > 0)
        {
            return;
        }

        foreach (Type derived in DerivedClasses.Of(type.Type))
        {
            if (resolver.GetTypeInfo(derived, type.Options) is null)
            {
                throw UnusableTypeException.ForUnlistedCase(type.Type, derived);
            }

            string name = CaseNames.Of(derived);
            if (polymorphism.DerivedTypes.Any(listed => name.Equals(listed.TypeDiscriminator)))
            {
                string reason = $"Two of its cases are named {name}. Name all its cases with [JsonDerivedType].";
                throw new UnusableTypeException(type.Type, reason);
            }

            polymorphism.DerivedTypes.Add(new JsonDerivedType(derived, name));
        }
    }

    /// <summary>Tells how badly an object fits a closed class, as <see cref="ObjectFit"/> does for another.</summary>
    public static long Cost(JsonElement json, JsonTypeInfo closed, FitReach reach)
    {
        if (!NamesItsCase(json, closed))
        {
            return CostsOfCases(json, closed, reach).Select(fit => fit.Cost).DefaultIfEmpty(FitCost.Impossible).Min();
        }

        // To the derived class, the discriminator looks like a field that would be lost.
        JsonTypeInfo derived = JsonTypes.Derived(closed, json);
        return derived == closed ? FitCost.Impossible : ObjectFit.Cost(json, derived, reach) - FitCost.LostField;
    }

    /// <summary>
    /// Finds the case of an object that does not name it. It gives null unless exactly one case fits best, with no
    /// field lost or missing. Any other guess could hand a handler a case that the sender did not mean.
    /// </summary>
    public static JsonDerivedType? InferCase(JsonElement json, JsonTypeInfo closed)
    {
        if (NamesItsCase(json, closed))
        {
            return null;
        }

        var fitting = CostsOfCases(json, closed, FitReach.Quick)
            .Where(fit => fit.Cost < FitCost.LostField)
            .GroupBy(fit => fit.Cost, fit => fit.Case)
            .MinBy(equals => equals.Key);
        return fitting?.ToArray() is [{ TypeDiscriminator: not null } only] ? only : null;
    }

    private static bool NamesItsCase(JsonElement json, JsonTypeInfo closed) =>
        json.TryGetProperty(closed.PolymorphismOptions!.TypeDiscriminatorPropertyName, out _);

    private static IEnumerable<(JsonDerivedType Case, long Cost)> CostsOfCases(
        JsonElement json,
        JsonTypeInfo closed,
        FitReach reach
    )
    {
        foreach (JsonDerivedType derived in closed.PolymorphismOptions!.DerivedTypes)
        {
            yield return (derived, ObjectFit.Cost(json, closed.Options.GetTypeInfo(derived.DerivedType), reach));
        }
    }
}
