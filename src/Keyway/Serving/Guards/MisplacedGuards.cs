using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>A guard that stands where it cannot be enforced.</summary>
/// <param name="Guard">The attribute.</param>
/// <param name="Place">What it stands on, in words for an error.</param>
internal sealed record MisplacedGuard(Attribute Guard, string Place)
{
    public override string ToString() =>
        $"[{Guard.GetType().Name.Replace("Attribute", "", StringComparison.Ordinal)}] on {Place}";
}

/// <summary>
/// Finds a guard that was written for an action, but at none of its <see cref="GuardPlaces"/>. Somebody meant to
/// protect something with it, so the gate refuses the action to all callers. The analyzers report the same at build
/// time. A guard that the action has anyway is not misplaced.
/// </summary>
internal static class MisplacedGuards
{
    // Each JSON-RPC connection has a gate of its own, and must not walk the types again.
    private static readonly ConditionalWeakTable<
        JsonContract,
        ConcurrentDictionary<ActionInfo, MisplacedGuard?>
    > InJson = [];

    /// <summary>
    /// Looks inside the content, the result and the failures' details: at their members, and those members' types.
    /// </summary>
    public static MisplacedGuard? InsideValues(ActionInfo action, JsonContract contract) =>
        InJson.GetOrCreateValue(contract).GetOrAdd(action, SearchValues, contract);

    /// <summary>
    /// Looks at the object that is about to handle a call: a path type's implementation, or a function.
    /// </summary>
    public static MisplacedGuard? OnHandler(ActionInfo action, object handler)
    {
        if (handler is Delegate function)
        {
            return Search(action, GuardPlaces.WithParameters([function.Method]), "the function that handles it");
        }

        Type type = handler.GetType();

        // An interface that derives from the path type can implement the method too.
        IEnumerable<Type> derivedInterfaces = GuardPlaces
            .WithSupertypes(type)
            .Where(supertype => supertype.IsInterface && supertype.IsAssignableTo(action.PathType));

        // The class may implement other paths too. Their guards are for their own actions.
        Type[] supertypes =
        [
            .. GuardPlaces.BasesThenSelf(type),
            .. derivedInterfaces,
            .. GuardPlaces.InterfacesOfNoPath(type),
        ];
        IEnumerable<MethodInfo> methods = GuardPlaces.MethodsLike(action.Declaration, supertypes);
        ICustomAttributeProvider[] declarations =
        [
            .. supertypes,
            .. GuardPlaces.EnclosingTypes(type),
            .. GuardPlaces.WithParameters(methods),
        ];
        return Search(action, declarations, TypeNames.Of(type));
    }

    private static MisplacedGuard? SearchValues(ActionInfo action, JsonContract contract)
    {
        IEnumerable<Type?> detailTypes = action.Failures.Select(failure => failure.DetailsType);
        Type?[] valueTypes = [action.ContentType, action.ItemType ?? action.ResultType, .. detailTypes];
        IEnumerable<JsonTypeInfo> roots = valueTypes
            .Select(type => JsonTypes.Find(contract, type))
            .OfType<JsonTypeInfo>();
        return JsonTypes
            .Within(contract, roots)
            .SelectMany(GuardsWithin)
            .FirstOrDefault(found => !IsSettled(action, found.Guard));
    }

    private static IEnumerable<MisplacedGuard> GuardsWithin(JsonTypeInfo info)
    {
        string typeName = TypeNames.Of(info.Type);
        foreach (Attribute guard in GuardPlaces.WithSupertypes(info.Type).SelectMany(GuardsOn))
        {
            yield return new MisplacedGuard(guard, typeName);
        }

        foreach (JsonPropertyInfo property in info.Properties)
        {
            foreach (Attribute guard in GuardsOnMember(property))
            {
                yield return new MisplacedGuard(guard, $"{typeName}.{JsonMembers.NameOf(property)}");
            }
        }
    }

    private static IEnumerable<Attribute> GuardsOnMember(JsonPropertyInfo property)
    {
        MethodInfo[] accessors = (property.AttributeProvider as PropertyInfo)?.GetAccessors(nonPublic: true) ?? [];
        IEnumerable<Attribute> onMember = JsonMembers.Attributes(property).OfType<Attribute>();
        return onMember.Where(GuardAttributes.IsGuard).Concat(accessors.SelectMany(GuardsOn));
    }

    // [AllowAnonymous] on the method lifts an [Authorize] inside its values, as it would lift one on the content's
    // type.
    private static bool IsSettled(ActionInfo action, Attribute guard)
    {
        var guards = ActionGuards.Of(action);
        if (guard is InProcessAttribute)
        {
            return action.IsInProcess;
        }

        return guards.IsOpenedByMethod || guards.Rules.Contains(guard);
    }

    private static MisplacedGuard? Search(
        ActionInfo action,
        IEnumerable<ICustomAttributeProvider> declarations,
        string place
    )
    {
        Attribute? guard = declarations
            .SelectMany(GuardsOn)
            .FirstOrDefault(guard => !ActionGuards.Of(action).Has(guard));
        return guard is null ? null : new MisplacedGuard(guard, place);
    }

    private static IEnumerable<Attribute> GuardsOn(ICustomAttributeProvider declaration) =>
        GuardPlaces.DeclaredOn(declaration).Where(GuardAttributes.IsGuard);
}
