using Keyway.Shared;
using Microsoft.OpenApi;

namespace Keyway.Tool.Import;

/// <summary>
/// Gives operations the links that their responses declare. It runs when all types and fields have their names, because
/// a link's content is made by C# code that uses those names.
/// </summary>
internal sealed class OperationLinkReader(
    DocumentSet documents,
    OpenApiOutline outline,
    List<Operation> allOperations,
    NameRegistry names,
    ImportReport report
)
{
    private readonly ILookup<string?, Operation> _byId = allOperations.ToLookup(each => each.Source.OperationId);
    private readonly ILookup<DocumentNode, Operation> _byNode = allOperations.ToLookup(each => each.Node);
    private readonly HashSet<(PathInterface Interface, string Method)> _takenMethodNames = [];

    public void Read(Operation operation)
    {
        // A scope keeps the names of this operation's links distinct, and records them in the lock file. It is not
        // opened until a link needs it, so that the lock file lists only operations with links.
        NameScope? scope = null;
        foreach (DocumentLink link in LinksOf(operation))
        {
            Operation? target = FindTarget(link);
            if (ReasonToLeaveOut(link, operation, target) is { } reason)
            {
                report.Warn(link.Node, $"The link is left out, because {reason}.");
                continue;
            }

            scope ??= names.OpenScope("links " + operation.Key, IsReservedForLinks, suffixIfReserved: "Link");

            // The first argument identifies the link in the lock file, and the second is the preferred name.
            string name = scope.Claim($"{link.Response.AsWritten} {link.Name}", CSharpNames.Pascal(link.Name));
            operation.Links.Add(new ImportedLink(name, target!, TryBind(link, name, operation, target!)));
        }
    }

    private IEnumerable<DocumentLink> LinksOf(Operation operation)
    {
        foreach (var (status, response) in operation.Source.Responses ?? [])
        {
            foreach (var (name, link) in response.Links?.AsEnumerable() ?? [])
            {
                yield return new DocumentLink(new ResponseKey(status), name, link, outline.NodeOf(link.Extensions));
            }
        }
    }

    private Operation? FindTarget(DocumentLink link)
    {
        if (link.Source.OperationId is { } id)
        {
            return _byId[id].FirstOrDefault();
        }

        try
        {
            return _byNode[documents.Resolve(link.Node, link.Source.OperationRef)].FirstOrDefault();
        }
        catch (ToolException)
        {
            // A broken reference costs only this link, and not the whole import.
            return null;
        }
    }

    private static string? ReasonToLeaveOut(DocumentLink link, Operation source, Operation? target)
    {
        if (target is null)
        {
            string? wanted = link.Source.OperationId ?? link.Source.OperationRef;
            return $"the document has no operation {wanted}";
        }

        if (!target.IsImported)
        {
            return $"{target.Key} is not imported";
        }

        return source.IsWebhook || target.IsWebhook ? "it joins a webhook" : null;
    }

    /// <summary>
    /// A link named Owner becomes the member Owner of its action's key. If the link makes its target's content, the key
    /// also gets OwnerFrom. So no link's own name may end in From.
    /// </summary>
    private static bool IsReservedForLinks(string name)
    {
        return KeyMembers.Names.Contains(name)
            || ReservedNames.IsMemberOfEveryType(name)
            || name.EndsWith("From", StringComparison.Ordinal);
    }

    private LinkContent? TryBind(DocumentLink link, string linkName, Operation source, Operation target)
    {
        string preferredName = $"{source.Name}To{linkName.TrimStart('_')}Content";
        string methodName = FreeName.Find(preferredName, name => _takenMethodNames.Add((source.Interface, name)));
        try
        {
            return new LinkBinder(source, link.Response, target).Bind(link.Source, methodName);
        }
        catch (LinkMismatchException mismatch)
        {
            report.Warn(link.Node, $"The link's content is not bound, because {mismatch.Message}.");
            return null;
        }
    }

    /// <summary>A link in the document, with the key of the response that declares it.</summary>
    private sealed record DocumentLink(ResponseKey Response, string Name, IOpenApiLink Source, DocumentNode Node);
}
