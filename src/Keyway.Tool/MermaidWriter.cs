using System.Text;
using Keyway.Tool.Describing;

namespace Keyway.Tool;

/// <summary>
/// Draws a schema as a Mermaid flowchart. Each action is a node, each path is a box around its actions, and each link
/// is an arrow. An arrow's label has the link's name, and any member of the result that becomes the next content:
/// <code>
/// flowchart LR
///   subgraph p0["orders"]
///     a0["create"]
///     a1["get"]
///   end
///   a0 -->|"Next from Id"| a1
/// </code>
/// </summary>
internal static class MermaidWriter
{
    public static string Write(SchemaDescription schema)
    {
        List<string> lines = ["flowchart LR"];

        var paths = schema.Actions.Select(action => action.Info).GroupBy(action => action.Path);
        foreach ((int number, IGrouping<string?, ActionInfo> actions) in paths.Index())
        {
            if (actions.Key is { } path)
            {
                lines.Add($"  subgraph p{number}[{Label(path)}]");
                lines.AddRange(actions.Select(action => "    " + Node(action)));
                lines.Add("  end");
            }
            else
            {
                lines.AddRange(actions.Select(action => "  " + Node(action)));
            }
        }

        foreach (ActionDescription action in schema.Actions)
        {
            lines.AddRange(action.Links.Select(link => "  " + Arrow(action.Info, link)));
        }

        return string.Join('\n', lines);
    }

    private static string Node(ActionInfo action) => $"a{action.Index}[{Label(action.Method)}]";

    private static string Arrow(ActionInfo source, Link link)
    {
        string text = link.From is null ? link.Name : $"{link.Name} from {link.From}";
        return $"a{source.Index} -->|{Label(text)}| a{link.Target.Index}";
    }

    private static string Label(string text) => '"' + string.Concat(text.EnumerateRunes().Select(Escape)) + '"';

    // A character that is not known to be safe could end the label, or be taken as HTML or Markdown. So it is written
    // by its number: "<" becomes "#60;".
    private static string Escape(Rune rune)
    {
        bool isSafe = Rune.IsLetterOrDigit(rune) || rune.Value is ' ' or '.' or '_' or '-' or '/';
        return isSafe ? rune.ToString() : $"#{rune.Value};";
    }
}
