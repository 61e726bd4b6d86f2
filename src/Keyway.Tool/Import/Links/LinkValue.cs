namespace Keyway.Tool.Import;

/// <summary>A value that a link passes on, as a C# expression with its type.</summary>
/// <param name="Code">The expression, such as <c>result.Owner?.Id</c>.</param>
/// <param name="Use">The expression's type.</param>
/// <param name="ResultPath">
/// The members that lead from the result to the value, such as <c>Owner.Id</c>. It is empty for the result itself. It
/// is null for any other kind of value, such as a constant, an array's item or a part of the request.
/// </param>
internal sealed record LinkValue(string Code, TypeUse Use, string? ResultPath = null)
{
    /// <summary>The expression with a dot after it, ready for the name of a member.</summary>
    public string CodeAndDot => Code + (Use.IsNullable ? "?." : ".");
}
