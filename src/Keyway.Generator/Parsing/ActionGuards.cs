using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>Answers which guards an action has, from all its <see cref="GuardPlaces"/>, as the runtime will.</summary>
internal sealed class ActionGuards(IMethodSymbol method, INamedTypeSymbol pathType)
{
    private readonly IReadOnlyList<GuardPlace> _places = GuardPlaces.Of(method, pathType);

    /// <summary>The action as a message shows it, such as <c>IOrders.Get</c>.</summary>
    public string DisplayName => $"{pathType.Name}.{method.Name}";

    /// <summary>Whether the action does not exist for callers from outside.</summary>
    public bool IsInProcess => _places.Any(place => place.Attributes.Any(GuardAttributes.IsInProcess));

    /// <summary>Whether the method itself has [AllowAnonymous], which says that no guard is meant for it.</summary>
    public bool IsOpenedByMethod => method.GetAttributes().Any(GuardAttributes.AllowsAnonymous);

    /// <summary>Whether an equal guard stands at one of the places, even if [AllowAnonymous] lifts it.</summary>
    public bool Has(AttributeData guard) => _places.Any(place => place.Attributes.Any(guard.IsEqualTo));

    /// <summary>Whether callers are held to an equal guard.</summary>
    public bool Enforces(AttributeData guard)
    {
        if (guard.IsInProcess())
        {
            return IsInProcess;
        }

        // [AllowAnonymous] lifts the guards beside it and farther out, but never one that is nearer to the method.
        IEnumerable<GuardPlace> inForce = _places.Reverse().TakeWhile(place => !place.Opens);
        return inForce.Any(place => place.Attributes.Any(guard.IsEqualTo));
    }

    /// <summary>Whether the gate refuses callers from outside if the action's handler has this guard.</summary>
    public bool IsRefusedForHandlerWith(AttributeData guard) => !IsInProcess && !Has(guard);

    /// <summary>
    /// Whether the gate refuses callers from outside if this guard stands inside the action's values.
    /// </summary>
    public bool IsRefusedForValueWith(AttributeData guard)
    {
        if (IsInProcess)
        {
            return false;
        }

        return guard.IsInProcess() || !(IsOpenedByMethod || Enforces(guard));
    }
}
