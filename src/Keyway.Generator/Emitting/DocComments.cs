using Keyway.Generator.Model;

namespace Keyway.Generator.Emitting;

/// <summary>Writes the XML documentation of generated types and members.</summary>
internal static class DocComments
{
    public static void Summary(this SourceWriter writer, string xml) => writer.Line($"/// <summary>{xml}</summary>");

    public static void Param(this SourceWriter writer, string name, string xml) =>
        writer.Line($"/// <param name=\"{name}\">{xml}</param>");

    /// <summary>
    /// Repeats the documentation of the action's method, and adds a reference that leads to the method.
    /// </summary>
    public static void ActionDocumentation(this SourceWriter writer, ActionModel action, string fallbackSummary)
    {
        bool hasSummary = action.Documentation.Any(line => line.StartsWith("<summary", StringComparison.Ordinal));
        if (!hasSummary)
        {
            writer.Summary(fallbackSummary);
        }

        foreach (string line in action.Documentation)
        {
            writer.Line($"/// {line}".TrimEnd());
        }

        writer.Line($"/// <seealso cref=\"{action.Cref}\"/>");
    }

    /// <summary>A reference to a type.</summary>
    public static string See(string fullName) => $"<see cref=\"{fullName}\"/>";

    /// <summary>
    /// A name that the user chose, as code. It is escaped, so it cannot end the comment or open a tag.
    /// </summary>
    public static string Code(string text) => "<c>" + string.Concat(text.Select(Escape)) + "</c>";

    /// <summary>
    /// Says where a path type's actions stand, to complete a sentence such as "Handles actions ...". Actions that have
    /// no path are "at the root".
    /// </summary>
    public static string WhereInSchema(HandlerTableEntry entry) =>
        entry.Path is null ? "at the root" : $"of the path {Code(entry.Path)}";

    private static string Escape(char c) =>
        c switch
        {
            '<' => "&lt;",
            '>' => "&gt;",
            '&' => "&amp;",
            _ when BreaksComment(c) => " ",
            _ => c.ToString(),
        };

    private static bool BreaksComment(char c)
    {
        bool isUnicodeLineBreak = c is '\u2028' or '\u2029';
        bool mayBeInvalidXml = char.IsSurrogate(c) || c >= '\uFFFE';
        return char.IsControl(c) || isUnicodeLineBreak || mayBeInvalidXml;
    }
}
