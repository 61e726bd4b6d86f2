namespace Keyway;

/// <summary>Which values validation allows an enum to have, at some place in a content.</summary>
internal enum EnumRule
{
    /// <summary>The enum is not checked.</summary>
    Any,

    /// <summary>The value must be a member or zero. Zero passes because it is what an absent field leaves.</summary>
    MemberOrZero,

    /// <summary>The value must be a member.</summary>
    Member,
}
