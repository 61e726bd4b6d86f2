using System.Xml;
using System.Xml.Linq;
using Keyway.Generator.Model;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>Reads the XML documentation of an action's method, to be repeated on its key and message type.</summary>
internal static class DocumentationParser
{
    // The compiler puts this before each line of a comment.
    private const string CompilerIndent = "    ";

    private static readonly char[] LineBreaks = ['\r', '\n', '\u0085', '\u2028', '\u2029'];

    /// <summary>The lines of XML to repeat, without the leading slashes.</summary>
    public static EquatableArray<string> LinesOf(IMethodSymbol method)
    {
        XElement? comment = LoadComment(method);
        if (comment is null)
        {
            return EquatableArray<string>.Empty;
        }

        if (IsInherited(comment))
        {
            return DocumentedBaseOf(method) is { } documented ? LinesOf(documented) : EquatableArray<string>.Empty;
        }

        ReplaceParameterReferences(comment);
        List<XElement> sections = [.. comment.Elements("summary")];
        if (CollectRemarks(comment, method) is { } remarks)
        {
            sections.Add(remarks);
        }

        sections.AddRange(comment.Elements().Where(IsCopiedUnchanged));
        return sections.SelectMany(SplitIntoLines).ToEquatable();
    }

    /// <summary>What the method's comment says of one parameter, as XML on one line. Null if it says nothing.</summary>
    public static string? TextOf(IParameterSymbol parameter)
    {
        var method = (IMethodSymbol)parameter.ContainingSymbol;
        if (LoadComment(method) is not { } comment)
        {
            return null;
        }

        if (IsInherited(comment))
        {
            return DocumentedBaseOf(method) is { } documented ? TextOf(documented.Parameters[parameter.Ordinal]) : null;
        }

        ReplaceParameterReferences(comment);
        IEnumerable<XNode> nodes = comment.Elements("param").Where(param => NameIn(param) == parameter.Name).Nodes();
        string xml = string.Concat(nodes.Select(node => node.ToString(SaveOptions.DisableFormatting)));
        string text = string.Join(" ", xml.Split(LineBreaks).Select(line => line.Trim()).Where(line => line != ""));
        return text.Length > 0 ? text : null;
    }

    /// <summary>
    /// The <c>cref</c> value that leads to the method. That is its full name. For an overload or a method of a generic
    /// type it is the compiler's id, such as <c>M:Orders.Get(System.Int32)</c>.
    /// </summary>
    public static string CrefOf(IMethodSymbol method)
    {
        INamedTypeSymbol owner = method.ContainingType;
        bool isOverloaded = owner.GetMembers(method.Name).Length > 1;
        if (owner.IsGenericType || isOverloaded)
        {
            return method.OriginalDefinition.GetDocumentationCommentId()!;
        }

        return owner.FullName() + "." + Identifiers.Escape(method.Name);
    }

    private static XElement? LoadComment(IMethodSymbol method)
    {
        string? xml = method.GetDocumentationCommentXml();
        if (string.IsNullOrWhiteSpace(xml))
        {
            return null;
        }

        try
        {
            return XElement.Parse(xml, LoadOptions.PreserveWhitespace);
        }
        catch (XmlException)
        {
            // The compiler warns of a malformed comment.
            return null;
        }
    }

    private static bool IsInherited(XElement comment) =>
        comment.Element("inheritdoc") is not null && comment.Element("summary") is null;

    private static IMethodSymbol? DocumentedBaseOf(IMethodSymbol method) =>
        method.OverriddenMethod ?? method.FindImplementedMember(method.ContainingType) as IMethodSymbol;

    /// <summary>A key has no parameters to refer to, so each reference becomes the parameter's plain name.</summary>
    private static void ReplaceParameterReferences(XElement comment)
    {
        List<XElement> references = [.. comment.Descendants().Where(IsParameterReference)];
        foreach (XElement reference in references)
        {
            reference.ReplaceWith(new XElement("c", NameIn(reference)));
        }
    }

    /// <summary>
    /// Builds the remarks of the key from the method's remarks and from what its comment says of the content and the
    /// result. A key has no parameters and returns nothing, so those two texts have no other place. Returns null if the
    /// comment has none of the three.
    /// </summary>
    private static XElement? CollectRemarks(XElement comment, IMethodSymbol method)
    {
        List<XNode> remarks = [.. comment.Elements("remarks").Nodes()];

        var signature = new ActionSignature(method);
        foreach (IParameterSymbol parameter in signature.ContentParameters)
        {
            object label = signature.HasParameterList ? new XElement("c", parameter.Name) : "Content";
            foreach (XElement text in comment.Elements("param").Where(param => NameIn(param) == parameter.Name))
            {
                remarks.Add(new XElement("para", label, ": ", text.Nodes()));
            }
        }

        foreach (XElement result in comment.Elements("returns"))
        {
            remarks.Add(new XElement("para", "Result: ", result.Nodes()));
        }

        return remarks.Count > 0 ? new XElement("remarks", remarks) : null;
    }

    private static IEnumerable<string> SplitIntoLines(XElement section)
    {
        string xml = section.ToString(SaveOptions.DisableFormatting);
        foreach (string line in xml.Split(LineBreaks, StringSplitOptions.RemoveEmptyEntries))
        {
            bool isIndented = line.StartsWith(CompilerIndent, StringComparison.Ordinal);
            string text = isIndented ? line.Substring(CompilerIndent.Length) : line;
            yield return text.TrimEnd();
        }
    }

    private static bool IsParameterReference(XElement element) =>
        element.Name.LocalName is "paramref" or "typeparamref";

    private static bool IsCopiedUnchanged(XElement element) =>
        element.Name.LocalName is "example" or "exception" or "seealso";

    private static string? NameIn(XElement element) => (string?)element.Attribute("name");
}
