using System.Xml;
using System.Xml.Linq;
using Keyway.Generator.Model;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>Carries a method's XML documentation over to its key and message type.</summary>
internal static class Documentation
{
    private static readonly char[] LineBreaks = ['\r', '\n', '\u0085', '\u2028', '\u2029'];

    /// <summary>The lines to repeat. A key has no parameters, so what the method says of its own becomes a remark.</summary>
    public static EquatableArray<string> Of(IMethodSymbol method)
    {
        if (Load(method.GetDocumentationCommentXml()) is not { } member)
        {
            return new([]);
        }

        if (member.Element("inheritdoc") is not null && member.Element("summary") is null)
        {
            return (method.OverriddenMethod ?? Implemented(method)) is { } source ? Of(source) : new([]);
        }

        foreach (
            XElement reference in member
                .Descendants()
                .Where(element => element.Name.LocalName is "paramref" or "typeparamref")
                .ToList()
        )
        {
            reference.ReplaceWith(new XElement("c", (string?)reference.Attribute("name")));
        }

        string? content = method
            .Parameters.FirstOrDefault(parameter => !parameter.Type.Is(KeywaySymbols.CancellationToken))
            ?.Name;
        object[] remarks =
        [
            .. member.Elements("remarks").Nodes(),
            .. member
                .Elements("param")
                .Where(param => (string?)param.Attribute("name") == content)
                .Select(param => new XElement("para", "Content: ", param.Nodes())),
            .. member.Elements("returns").Select(returns => new XElement("para", "Result: ", returns.Nodes())),
        ];
        return member
            .Elements("summary")
            .Concat(remarks.Length > 0 ? [new XElement("remarks", remarks)] : [])
            .Concat(member.Elements().Where(element => element.Name.LocalName is "example" or "exception" or "seealso"))
            .SelectMany(Lines)
            .ToEquatable();
    }

    /// <summary>A reference that editors can follow to the method; where the name alone is ambiguous, its id.</summary>
    public static string Cref(IMethodSymbol method) =>
        method.ContainingType.IsGenericType || method.ContainingType.GetMembers(method.Name).Length > 1
            ? method.OriginalDefinition.GetDocumentationCommentId()!
            : $"{method.ContainingType.FullName()}.{Identifiers.Escape(method.Name)}";

    private static IEnumerable<string> Lines(XElement element)
    {
        // The compiler indents each line of a comment by four spaces.
        return element
            .ToString(SaveOptions.DisableFormatting)
            .Split(LineBreaks, StringSplitOptions.RemoveEmptyEntries)
            .Select(line => (line.StartsWith("    ", StringComparison.Ordinal) ? line.Substring(4) : line).TrimEnd());
    }

    private static IMethodSymbol? Implemented(IMethodSymbol method) =>
        method
            .ContainingType.AllInterfaces.SelectMany(contract =>
                contract.GetMembers(method.Name).OfType<IMethodSymbol>()
            )
            .FirstOrDefault(candidate =>
                method.Same(method.ContainingType.FindImplementationForInterfaceMember(candidate))
            );

    private static XElement? Load(string? xml)
    {
        try
        {
            return string.IsNullOrWhiteSpace(xml) ? null : XElement.Parse(xml, LoadOptions.PreserveWhitespace);
        }
        catch (XmlException)
        {
            // The compiler warns of a malformed comment.
            return null;
        }
    }
}
