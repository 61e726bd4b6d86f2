using System.ComponentModel.DataAnnotations;

namespace Keyway;

/// <summary>
/// What validation checks of one property or field, or of the handler's parameter that takes the content.
/// <see cref="RuleBook"/> reads these rules, and <see cref="ValidationWalk"/> applies them.
/// </summary>
internal sealed class MemberRules
{
    /// <summary>The member's name in JSON, which errors use as the field. It is empty for a parameter.</summary>
    public required string JsonName { get; init; }

    /// <summary>The member's name in C#.</summary>
    public required string Name { get; init; }

    /// <summary>The member's declared type.</summary>
    public required Type Type { get; init; }

    /// <summary>The validation attributes on the member itself, in the order in which they are checked.</summary>
    public required ValidationAttribute[] Attributes { get; init; }

    /// <summary>Whether the member's value may have rules of its own, on its type or on its parts.</summary>
    public required bool HasInnerRules { get; init; }

    /// <summary>Whether the value may be, or hold, an enum that is limited to its declared values.</summary>
    public required bool HasEnums { get; init; }

    /// <summary>Reads the member's value from its owner. A parameter has no owner, and no such function.</summary>
    public Func<object, object?>? GetValue { get; init; }

    /// <summary>Gives the member's name in messages, if it has a <c>[Display]</c> attribute.</summary>
    public DisplayAttribute? Display { get; init; }

    /// <summary>Whether JSON may leave the member out.</summary>
    public bool MayBeAbsent { get; init; }

    /// <summary>Whether there is anything to check apart from enums.</summary>
    public bool HasRules => Attributes.Length > 0 || HasInnerRules;

    // A Nullable<T> or an Optional<T> can show that nobody set it. Any other value type that nobody set is zero.
    private bool IsZeroWhenUnset =>
        Type.IsValueType && Nullable.GetUnderlyingType(Type) is null && !Type.IsAssignableTo(typeof(IOptional));

    /// <summary>
    /// Gives the rule for the enums in this member, from the rule that holds for the object that has the member. An
    /// enum must have a declared value. But zero passes too if the member, or a struct around it, may have been left
    /// unset.
    /// </summary>
    public EnumRule EnumRuleWithin(EnumRule ownerRule)
    {
        if (ownerRule == EnumRule.Any || !HasEnums)
        {
            return EnumRule.Any;
        }

        bool mayBeUnset = MayBeAbsent || ownerRule == EnumRule.MemberOrZero;
        return mayBeUnset && IsZeroWhenUnset ? EnumRule.MemberOrZero : EnumRule.Member;
    }
}
