using System.Text.RegularExpressions;
using Keyway.Shared;

namespace Keyway.Tool.Import;

/// <summary>
/// Writes the interface of one path, with a method for each operation and for each of its variants:
/// <code>
/// [Http("GET", "/pets/{id}")]
/// Task&lt;Pet&gt; GetPetAsync(long id, CancellationToken cancellationToken);
/// </code>
/// </summary>
internal static partial class PathInterfaceWriter
{
    private const string TokenName = "cancellationToken";

    public static CSharpFile Write(
        string schemaName,
        PathInterface path,
        IEnumerable<Operation> operations,
        AccessWriter access,
        MemberNamer memberNamer
    )
    {
        var file = new CSharpFile();
        file.Usings.Add(Namespaces.Keyway);
        file.Summary(path.Docs);

        List<string> pathArguments = path.Path is null ? [] : [CSharpText.Literal(path.Path)];
        WriteAttribute(file, AttributeText.Of($"Path<{schemaName}>", pathArguments));
        file.OpenBlock($"public interface {path.Name}");
        foreach (Operation operation in operations.SelectMany(main => main.Variants.Prepend(main)))
        {
            WriteDocs(file, operation);
            WriteAttributes(file, operation);
            access.WriteOperationAttributes(file, operation);
            WriteSignature(file, operation, memberNamer);
            file.Gap();
            WriteLinkMethods(file, operation);
        }

        file.CloseBlock();
        return file;
    }

    private static void WriteDocs(CSharpFile file, Operation operation)
    {
        if (operation.IsVariant)
        {
            WriteDocsOfVariant(file, operation);
            return;
        }

        string? summary = operation.Node["summary"]?.Text;
        string? description = operation.Node["description"]?.Text;
        file.Summary(summary ?? description ?? operation.Key);
        if (summary is not null && summary != description)
        {
            file.Remarks(description);
        }
    }

    private static void WriteDocsOfVariant(CSharpFile file, Operation variant)
    {
        List<string> sentences = [$"Does as {variant.Main.Name}.", .. variant.Traits.Select(trait => trait.Docs)];

        // Such an API goes by the body, and not by the Accept header.
        RecordField? streamSwitch = (variant.Body?.Use.Type as DeclaredType)?.Representative is RecordType body
            ? body.Fields.Find(field => field.WireName == "stream" && field.Use.Type == BuiltinType.Boolean)
            : null;
        if (variant.IsStream && streamSwitch is not null)
        {
            sentences.Add($"Set {streamSwitch.Name} to true in the body.");
        }

        file.Summary(string.Join(' ', sentences));
        file.Remarks("This action is for clients. A server does not serve it.");
    }

    private static void WriteAttributes(CSharpFile file, Operation operation)
    {
        // A webhook's action must have the name that its sender uses, whatever the C# method is called.
        if (operation.DeliveredMethod is { } method)
        {
            WriteAttribute(file, AttributeText.Of("Method", CSharpText.Literal(method)));
        }

        if (operation.Route is { } route)
        {
            WriteAttribute(file, AttributeText.ForRoute(operation, route.Spell(NamesInTemplate(operation))));
            operation.FormFields.ForEach(field => WriteAttribute(file, AttributeText.ForFormField(field)));
        }

        operation.Failures.ForEach(failure => WriteAttribute(file, AttributeText.ForFailure(failure, file.Usings)));
        operation.Links.ForEach(link => WriteAttribute(file, NextAttributeFor(link)));
        if (operation.Node["deprecated"]?.IsTrue == true)
        {
            file.Usings.Add(Namespaces.System);
            WriteAttribute(file, "Obsolete");
        }
    }

    private static void WriteAttribute(CSharpFile file, string attribute) => file.Line($"[{attribute}]");

    private static string NextAttributeFor(ImportedLink link)
    {
        string targetInterface = link.Target.Interface.Name;
        List<string> arguments = [$"nameof({targetInterface}.{link.Target.Name}Async)"];

        // Next is the name that a link has by default.
        if (link.Name != "Next")
        {
            arguments.Add($"Name = \"{link.Name}\"");
        }

        if (link.Content is ContentFromMember member)
        {
            arguments.Add($"From = {CSharpText.Literal(member.Path)}");
        }
        else if (link.Content is ContentFromMethod method)
        {
            arguments.Add($"From = nameof({method.Name})");
        }

        return AttributeText.Of($"Next<{targetInterface}>", arguments);
    }

    /// <summary>
    /// The names for the parameters in a route's template, such as <c>id</c> in <c>/pets/{id}</c>. These names are
    /// never sent, so they may differ from the document's. The document's name is kept if it is plain (letters, digits,
    /// _ and -) and Keyway can tell from it where the value is. If the content is an envelope, which is a record with a
    /// property for each input, the name must match its property as <c>order-id</c> matches <c>OrderId</c>.
    /// </summary>
    private static IEnumerable<string> NamesInTemplate(Operation operation)
    {
        foreach (RecordField input in operation.Inputs.Where(input => input.Location == RequestLocation.Path))
        {
            bool isPlain = PlainName().IsMatch(input.WireName);
            if (operation.HasEnvelope)
            {
                yield return isPlain && RouteRules.NamesMatch(input.WireName, input.Name) ? input.WireName : input.Name;
            }
            else
            {
                // The value is the whole content, so there is no property that the name must match.
                yield return isPlain ? input.WireName : "value";
            }
        }
    }

    private static void WriteSignature(CSharpFile file, Operation operation, MemberNamer memberNamer)
    {
        UsingList usings = file.Usings;
        usings.Add(Namespaces.Threading, Namespaces.Tasks);
        string parameters = $"CancellationToken {TokenName}";
        if (operation.Content is { } content)
        {
            string contentName = ContentParameterName(operation);
            Constraint[] constraints = operation is { HasEnvelope: false, Inputs: [var only] } ? only.Constraints : [];
            string checks = constraints is [] ? "" : ConstraintText.Of(constraints, usings, memberNamer) + " ";
            parameters = $"{checks}{usings.Spell(content)} {contentName}, {parameters}";
        }

        string signature = $"{ReturnType(operation, usings)} {operation.Name}Async({parameters})";
        if (!operation.IsVariant)
        {
            file.Line(signature + ";");
            return;
        }

        // A variant has a body, so that a server need not implement it.
        string message = CSharpText.Literal(
            $"{operation.Name} is only for clients. A handler has {operation.Main.Name}."
        );
        file.Line($"{signature} =>\n    throw new global::System.NotSupportedException({message});");
    }

    private static string ReturnType(Operation operation, UsingList usings)
    {
        if (operation.Result is null)
        {
            return "Task";
        }

        if (operation.IsStream)
        {
            usings.Add(Namespaces.Collections);
            return $"IAsyncEnumerable<{usings.Spell(operation.Result)}>";
        }

        return $"Task<{usings.Spell(operation.Result)}>";
    }

    private static string ContentParameterName(Operation operation)
    {
        if (operation.HasEnvelope)
        {
            return "request";
        }

        if (operation.IsWebhook)
        {
            return "payload";
        }

        // With no envelope, the content is the only input.
        string word = CSharpNames.Identifier(CSharpNames.Pascal(operation.Inputs[0].WireName));
        string name = CSharpNames.ParameterName(word);
        return name == TokenName ? "content" : name;
    }

    /// <summary>Writes the static methods that make the content for the targets of the operation's links.</summary>
    private static void WriteLinkMethods(CSharpFile file, Operation operation)
    {
        foreach (ContentFromMethod method in operation.Links.Select(link => link.Content).OfType<ContentFromMethod>())
        {
            file.Usings.Add(method.Usings);
            file.Line(method.Declaration);
            file.Gap();
        }
    }

    [GeneratedRegex(@"^[\w-]+\z")]
    private static partial Regex PlainName();
}
