namespace Keyway.Tool.Import;

/// <summary>A validation attribute for a field.</summary>
/// <param name="Namespace">The attribute's namespace.</param>
/// <param name="Name">The attribute's name, without "Attribute".</param>
/// <param name="Arguments">The arguments in C#, without parentheses.</param>
/// <param name="Keyword">One of the keywords that the attribute stands for.</param>
internal sealed record Constraint(string Namespace, string Name, string Arguments, DocumentNode Keyword)
{
    public string Spelling => Arguments.Length == 0 ? Name : $"{Name}({Arguments})";
}
