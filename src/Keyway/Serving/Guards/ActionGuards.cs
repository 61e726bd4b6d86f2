using System.Runtime.CompilerServices;

namespace Keyway;

/// <summary>
/// The authorization attributes that hold for an action, from all its <see cref="GuardPlaces"/>. The gate, the HTTP
/// endpoints and the exports all ask here, so they cannot disagree.
/// </summary>
internal sealed class ActionGuards
{
    private static readonly ConditionalWeakTable<ActionInfo, ActionGuards> Known = [];

    private readonly ActionInfo _action;

    private ActionGuards(ActionInfo action)
    {
        _action = action;
        List<Attribute> rules = [];
        foreach (GuardPlace place in action.PlacesOfGuards)
        {
            rules.AddRange(place.Attributes.Where(GuardAttributes.DemandsAuthorization));

            // [AllowAnonymous] lifts the guards beside it and farther out, but never one that is nearer to the method.
            if (Opens(place))
            {
                rules.Clear();
            }
        }

        Rules = rules;
    }

    /// <summary>The attributes such as [Authorize] that a caller must meet, all of them.</summary>
    public IReadOnlyList<Attribute> Rules { get; }

    /// <summary>Whether only an authorized caller may call the action.</summary>
    public bool IsGuarded => Rules.Count > 0;

    /// <summary>Whether the method itself has [AllowAnonymous], which says that no guard is meant for it.</summary>
    public bool IsOpenedByMethod => GuardPlaces.DeclaredOn(_action.Declaration).Any(GuardAttributes.AllowsAnonymous);

    /// <summary>
    /// The attributes from which a policy is made: the action's own, with <see cref="Rules"/> as its guards.
    /// </summary>
    public IEnumerable<Attribute> AllAttributes
    {
        get
        {
            if (!IsGuarded)
            {
                return _action.Attributes;
            }

            return _action
                .Attributes.Where(attribute => !GuardAttributes.IsAboutAuthorization(attribute))
                .Concat(Rules);
        }
    }

    public static ActionGuards Of(ActionInfo action) =>
        Known.GetValue(action, static action => new ActionGuards(action));

    /// <summary>Whether an equal attribute stands at one of the places that count for the action.</summary>
    public bool Has(Attribute guard) => _action.PlacesOfGuards.Any(place => place.Attributes.Contains(guard));

    // An attribute that is not inherited stands on a base class, and is still not among the action's attributes.
    private bool Opens(GuardPlace place) =>
        place.MayOpen
        && place.Attributes.Any(attribute =>
            GuardAttributes.AllowsAnonymous(attribute) && _action.Attributes.Contains(attribute)
        );
}
