namespace Keyway;

/// <summary>Which values validation allows an enum to have, at some place in a content.</summary>
internal enum EnumRule
{
    /// <summary>The enum is not checked.</summary>
    Any,

    /// <summary>
    /// The value must be a member of the enum, or zero. Zero passes because a field that is left out has that value.
    /// </summary>
    MemberOrZero,

    /// <summary>The value must be a member.</summary>
    Member,
}
