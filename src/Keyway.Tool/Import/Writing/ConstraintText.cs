namespace Keyway.Tool.Import;

/// <summary>Spells the validation attributes of a property or a parameter.</summary>
internal static class ConstraintText
{
    public static string Of(Constraint[] constraints, UsingList usings, MemberNamer memberNamer) =>
        "[" + string.Join(", ", constraints.Select(constraint => Of(constraint, usings, memberNamer))) + "]";

    private static string Of(Constraint constraint, UsingList usings, MemberNamer memberNamer)
    {
        // A shop's document may well have a schema called PatternAttribute, whose type hides the attribute.
        if (memberNamer.IsNameOfType(constraint.Name + "Attribute"))
        {
            return $"global::{constraint.Namespace}.{constraint.Spelling}";
        }

        usings.Add(constraint.Namespace);
        return constraint.Spelling;
    }
}
