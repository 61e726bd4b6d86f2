using System.Reflection;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Keyway.Tool.Describing;

/// <summary>
/// Reads the summaries of types and members from the XML file that the compiler writes beside each assembly. A summary
/// is given as Markdown on one line.
/// </summary>
internal sealed partial class XmlDocs
{
    // For each assembly, the entries of its file by the full name of what they document, such as Shop.Order.Total.
    private readonly Dictionary<Assembly, ILookup<string, XElement>> _entriesByAssembly = [];

    public static string FileOf(Assembly assembly) => Path.ChangeExtension(assembly.Location, ".xml");

    /// <summary>The summary of a type or a member, or null if it is missing or empty.</summary>
    public string? SummaryOf(MemberInfo member)
    {
        Type type = member as Type ?? member.DeclaringType!;
        Type declared = type.IsGenericType ? type.GetGenericTypeDefinition() : type;

        // Reflection puts a plus sign before a nested type's name, where the XML file has a dot.
        string typeName = declared.FullName!.Replace('+', '.');
        string fullName = member is Type ? typeName : $"{typeName}.{member.Name}";

        XElement? summary = EntriesOf(type.Assembly)[fullName].Elements("summary").FirstOrDefault();
        if (summary is null)
        {
            return null;
        }

        string text = Whitespace().Replace(ContentAsMarkdown(summary), " ").Trim();
        return text.Length > 0 ? text : null;
    }

    private ILookup<string, XElement> EntriesOf(Assembly assembly)
    {
        if (_entriesByAssembly.TryGetValue(assembly, out ILookup<string, XElement>? known))
        {
            return known;
        }

        string file = FileOf(assembly);
        IEnumerable<XElement> entries = File.Exists(file)
            ? XDocument.Load(file, LoadOptions.PreserveWhitespace).Descendants("member")
            : [];
        ILookup<string, XElement> byName = entries.ToLookup(FullNameOf);
        _entriesByAssembly[assembly] = byName;
        return byName;
    }

    // "M:Shop.Orders.Get(System.Int32)" gives "Shop.Orders.Get". The parameters are not needed, because no two actions
    // are overloads of each other.
    private static string FullNameOf(XElement entry)
    {
        string id = (string)entry.Attribute("name")!;
        string withoutKind = id[2..];
        return withoutKind.Split('(')[0];
    }

    private static string ContentAsMarkdown(XElement element) => string.Concat(element.Nodes().Select(AsMarkdown));

    private static string AsMarkdown(XNode node) =>
        node switch
        {
            XText text => text.Value,
            XElement { Name.LocalName: "c" or "code" } code => $"`{code.Value}`",

            // An element such as <see cref="..."/> or <paramref name="..."/>.
            XElement { IsEmpty: true, FirstAttribute: { } target } => $"`{ShortNameOf(target.Value)}`",
            XElement { Name.LocalName: "para" or "br" or "item" } block => $" {ContentAsMarkdown(block)} ",
            XElement other => ContentAsMarkdown(other),
            _ => "",
        };

    // "T:Shop.Page`1" gives "Page", and "M:Shop.Orders.Get(System.Int32)" gives "Get".
    private static string ShortNameOf(string id)
    {
        string withoutParameters = id.Split('(', '`')[0];
        return withoutParameters.Split('.', ':')[^1];
    }

    [GeneratedRegex(@"\s+")]
    private static partial Regex Whitespace();
}
