using System.Reflection;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Keyway.Tool.Describing;

/// <summary>Reads summaries from the XML file beside each assembly, as Markdown on one line.</summary>
internal sealed partial class XmlDocs
{
    private readonly Dictionary<Assembly, ILookup<string, XElement>> _files = [];

    public static string FileOf(Assembly assembly) => Path.ChangeExtension(assembly.Location, ".xml");

    public string? Summary(MemberInfo? member)
    {
        if (member is null)
        {
            return null;
        }

        Type type = member as Type ?? member.DeclaringType!;
        string id =
            (type.IsGenericType ? type.GetGenericTypeDefinition() : type).FullName!.Replace('+', '.')
            + (member is Type ? "" : "." + member.Name);
        if (!_files.TryGetValue(type.Assembly, out ILookup<string, XElement>? members))
        {
            // Keyed without the kind and the parameters: no two actions are overloads of each other.
            string file = FileOf(type.Assembly);
            _files[type.Assembly] = members = (
                File.Exists(file) ? XDocument.Load(file, LoadOptions.PreserveWhitespace).Descendants("member") : []
            ).ToLookup(entry => ((string)entry.Attribute("name")!)[2..].Split('(')[0]);
        }

        return
            members[id].Elements("summary").FirstOrDefault() is { } summary
            && Spaces().Replace(Text(summary), " ").Trim() is { Length: > 0 } text
            ? text
            : null;
    }

    private static string Text(XElement element) =>
        string.Concat(
            element
                .Nodes()
                .Select(node =>
                    node switch
                    {
                        XText text => text.Value,
                        XElement { Name.LocalName: "c" or "code" } code => $"`{code.Value}`",
                        XElement { IsEmpty: true, FirstAttribute.Value: var reference } =>
                            $"`{reference.Split('(', '`')[0].Split('.', ':')[^1]}`",
                        XElement { Name.LocalName: "para" or "br" or "item" } block => $" {Text(block)} ",
                        XElement other => Text(other),
                        _ => "",
                    }
                )
        );

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
