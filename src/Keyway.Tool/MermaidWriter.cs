using System.Text;
using Keyway.Tool.Describing;

namespace Keyway.Tool;

/// <summary>Draws the actions, grouped by path, with links as arrows.</summary>
internal static class MermaidWriter
{
    public static string Write(SchemaDescription schema)
    {
        List<string> lines = ["flowchart LR"];
        foreach (
            var (number, path) in schema.Actions.Select(action => action.Info).GroupBy(action => action.Path).Index()
        )
        {
            IEnumerable<string> nodes = path.Select(action => $"  a{action.Index}[{Label(action.Method)}]");
            lines.AddRange(
                path.Key is null
                    ? nodes
                    : [$"  subgraph p{number}[{Label(path.Key)}]", .. nodes.Select(node => "  " + node), "  end"]
            );
        }

        lines.AddRange(
            schema.Actions.SelectMany(action =>
                action.Links.Select(link =>
                    $"  a{action.Info.Index} -->|{Label(link.From is null ? link.Name : $"{link.Name} from {link.From}")}| a{link.Target.Index}"
                )
            )
        );
        return string.Join('\n', lines);
    }

    // Anything else could end the label, or be taken as HTML or Markdown.
    private static string Label(string text) =>
        $"\"{string.Concat(text.EnumerateRunes().Select(rune => Rune.IsLetterOrDigit(rune) || rune.Value is ' ' or '.' or '_' or '-' or '/' ? rune.ToString() : $"#{rune.Value};"))}\"";
}
