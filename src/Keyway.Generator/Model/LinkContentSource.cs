namespace Keyway.Generator.Model;

/// <summary>
/// The <c>From</c> of a [Next] attribute. [Next] links an action to a second action, the target, which may follow it.
/// <c>From</c> says how the first action's result gives the target's content.
/// </summary>
/// <param name="Kind">Whether <c>From</c> names members of the result or a static method.</param>
/// <param name="Text">The value of <c>From</c> as the user wrote it, such as <c>Customer.Id</c>.</param>
/// <param name="Expression">The C# that gives the content, such as <c>result.Customer?.Id</c>.</param>
/// <param name="IsNullable">Whether the expression may be null.</param>
/// <param name="ExtraParameters">
/// The static method's parameters after the result, such as <c>int page</c>. The link's caller supplies them.
/// </param>
internal sealed record LinkContentSource(
    LinkContentKind Kind,
    string Text,
    string Expression,
    bool IsNullable,
    EquatableArray<string> ExtraParameters
);

/// <summary>The two things that the <c>From</c> of a link can name.</summary>
internal enum LinkContentKind
{
    /// <summary>A property or field of the result, or a dotted chain of them.</summary>
    ResultMember,

    /// <summary>A static method beside the action, which makes the content from the result.</summary>
    StaticMethod,
}
