using Keyway.Shared;

namespace Keyway.Tool.Import;

/// <summary>Gives operations their links. It runs when all types have their names, because a link's content is made by code.</summary>
internal sealed class LinkReader(
    DocumentSet documents,
    Outline outline,
    List<Operation> all,
    Names names,
    Report report
)
{
    private readonly ILookup<string?, Operation> _byId = all.ToLookup(operation => operation.Source.OperationId);
    private readonly ILookup<Node, Operation> _byNode = all.ToLookup(operation => operation.Node);
    private readonly HashSet<(Group, string)> _makers = [];

    public void Read(Operation operation)
    {
        Names.Scope? scope = null;
        foreach (
            var (status, key, link) in (operation.Source.Responses ?? []).SelectMany(response =>
                (response.Value.Links?.AsEnumerable() ?? []).Select(link => (response.Key, link.Key, link.Value))
            )
        )
        {
            Node node = outline.NodeOf(link.Extensions);
            Operation? target = link.OperationId is { } id ? _byId[id].FirstOrDefault() : Find(node, link.OperationRef);
            string? lost =
                target is null ? $"the document has no operation {link.OperationId ?? link.OperationRef}"
                : target.Group is null ? $"{target.Key} is not imported"
                : target.IsWebhook || operation.IsWebhook ? "it joins a webhook"
                : null;
            if (lost is not null)
            {
                report.Warn(node, $"The link is left out, because {lost}.");
                continue;
            }

            scope ??= names.Open(
                "links " + operation.Key,
                name =>
                    KeyMembers.Names.Contains(name)
                    || TypeNamer.IsObjectMember(name)
                    || name.EndsWith("From", StringComparison.Ordinal),
                "Link"
            );
            string name = scope.Claim($"{status} {key}", Words.Pascal(key));
            try
            {
                string maker = Numbered.FirstFree($"{operation.Name}To{name.TrimStart('_')}Content", free =>
                    _makers.Add((operation.Group, free))
                );
                operation.Links.Add(new LinkBinder(operation, status, target!).Bind(name, maker, link));
            }
            catch (ToolException misfit)
            {
                report.Warn(node, $"The link's content is not bound, because {misfit.Message}.");
                operation.Links.Add(new(name, target!));
            }
        }
    }

    private Operation? Find(Node link, string? reference)
    {
        try
        {
            return _byNode[documents.Target(link, reference)].FirstOrDefault();
        }
        catch (ToolException)
        {
            return null;
        }
    }
}
