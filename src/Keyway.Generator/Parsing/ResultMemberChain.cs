using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>A value that a link reads from its action's result, such as <c>Customer.Id</c>.</summary>
/// <param name="Text">The dotted names, as the user wrote them.</param>
/// <param name="Expression">The C# that reads the value, such as <c>result.Customer?.Id</c>.</param>
/// <param name="Type">The type of the last member.</param>
/// <param name="IsNullable">Whether the value, or anything on the way to it, may be null.</param>
internal sealed record ResultMemberChain(string Text, string Expression, ITypeSymbol Type, bool IsNullable)
{
    /// <summary>The generated method of a link takes the action's result under this name.</summary>
    public const string ResultParameter = "result";

    /// <summary>Follows the names from the result. If a member is missing, it reports that and gives null.</summary>
    public static ResultMemberChain? Parse(
        string text,
        ITypeSymbol result,
        PathTypeContext context,
        Action<string> report
    )
    {
        string expression = ResultParameter;
        ITypeSymbol type = result;
        bool isNullable = result.IsNullable();
        foreach (string name in text.Split('.'))
        {
            ReadableMember? member = ReadableMember.Find(type.WithoutNull(), name);
            if (member is null)
            {
                report($"{type.ShortName()} has no public property or field called \"{name}\" that can be read.");
                return null;
            }

            // Generated code reads the member, so it must disable any warning such as that of [Experimental("ID")].
            context.NoteUseOf(member.Symbol);
            string accessOperator = type.IsNullable() ? "?." : ".";
            expression += accessOperator + Identifiers.Escape(name);
            type = member.Type;
            isNullable |= type.IsNullable();
        }

        return new ResultMemberChain(text, expression, type, isNullable);
    }
}
