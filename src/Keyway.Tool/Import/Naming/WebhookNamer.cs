namespace Keyway.Tool.Import;

/// <summary>
/// Sorts webhooks and callbacks into the paths of the webhooks' schema, and names their actions. An action's name must
/// be the one that the sender puts in its requests (its deliveries), such as <c>issues.opened</c>. So only the names in
/// C# are ours to choose.
/// </summary>
/// <param name="names">Gives the scopes for the actions. A scope is a set of names that must differ.</param>
/// <param name="typeScope">The scope of all types, in which the interfaces get their names.</param>
/// <param name="schemaName">The name of the main schema's class.</param>
internal sealed class WebhookNamer(NameRegistry names, NameScope typeScope, string schemaName)
{
    private readonly string _webhookSchemaName = SchemaNamer.ForWebhooks(schemaName);
    private readonly HashSet<string> _takenDeliveryNames = [];
    private readonly Dictionary<string, string> _classOfPath = [];

    public void Name(List<Operation> operations)
    {
        List<NamedWebhook> webhooks = [];
        foreach (Operation operation in operations.Where(operation => operation.IsWebhook))
        {
            string? deliveryName = ClaimDeliveryName(operation);
            webhooks.Add(new NamedWebhook(operation, deliveryName, ChoosePath(deliveryName)));
        }

        foreach (IGrouping<string?, NamedWebhook> path in webhooks.GroupBy(webhook => webhook.Path))
        {
            if (path.Key is null)
            {
                NameRoot(path);
            }
            else
            {
                NamePath(path.Key, path);
            }
        }
    }

    /// <summary>
    /// Gives the name by which a delivery (a request from the sender) reaches this webhook. It gives null for a
    /// callback: the document has no such name for it, so its action is named after its C# method.
    /// </summary>
    private string? ClaimDeliveryName(Operation webhook)
    {
        if (webhook.CallbackOf is not null)
        {
            return null;
        }

        // Two webhooks can have the same usual name, as a POST and a PUT under one entry do, but two actions cannot. So
        // the later webhook gets a made-up name, such as newPet.put, which keeps the schema valid. A delivery reaches
        // that action only if its sender uses the made-up name.
        string usual = UsualDeliveryName(webhook);
        string[] candidates = [usual, $"{usual}.{webhook.Verb.ToLowerInvariant()}", webhook.Key];
        return candidates.First(candidate => _takenDeliveryNames.Add(ActionNameFor(candidate)));
    }

    /// <summary>Both <c>pets/sold</c> and <c>pets.sold</c> become the action pets.sold.</summary>
    private static string ActionNameFor(string deliveryName) =>
        PathAndMethod.TryParse(deliveryName) is { } parts ? $"{parts.Path}.{parts.Method}" : deliveryName;

    /// <summary>A callback's action is named after its C# method, unless a webhook is delivered under that name.</summary>
    private void AvoidDeliveryNames(Operation callback)
    {
        string usual = char.ToLowerInvariant(callback.Name[0]) + callback.Name[1..];
        if (!_takenDeliveryNames.Add(usual))
        {
            callback.DeliveredMethod = FreeName.Find(usual + "Callback", _takenDeliveryNames.Add);
        }
    }

    private static string UsualDeliveryName(Operation webhook)
    {
        if (webhook.Node["x-github"] is not null && webhook.Source.OperationId is { Length: > 0 } id)
        {
            return GitHubDeliveryName(id);
        }

        return string.IsNullOrWhiteSpace(webhook.Address) ? "webhook" : webhook.Address;
    }

    /// <summary>GitHub describes as <c>pull-request/opened</c> what it delivers as pull_request.opened.</summary>
    private static string GitHubDeliveryName(string operationId)
    {
        string[] eventAndSubtype = operationId.Replace('-', '_').Split('/');

        // GitHub's deliveries name an event, and may name a subtype such as "opened" in a field called "action". A
        // subtype with a dot, such as "sample.collected", is only an example of what a sender may choose. It is left
        // out of the name.
        var subtypes = eventAndSubtype.Skip(1).Where(part => !part.Contains('.', StringComparison.Ordinal));
        return string.Join('.', subtypes.Prepend(eventAndSubtype[0]));
    }

    /// <summary>
    /// Gives the path at the start of a name, or null if the action must stand at the root. The generator names a class
    /// after each path, so a path is used only if that class's name is free.
    /// </summary>
    private string? ChoosePath(string? deliveryName)
    {
        if (PathAndMethod.TryParse(deliveryName)?.Path is not { } path)
        {
            return null;
        }

        if (_classOfPath.ContainsKey(path))
        {
            return path;
        }

        string className = GeneratedClassName(path);
        if (IsTakenInSchema(className))
        {
            return null;
        }

        _classOfPath[path] = className;
        return path;
    }

    /// <summary>The name that the generator gives to a path's class: pull_request gives PullRequest.</summary>
    private static string GeneratedClassName(string path)
    {
        string[] words = path.Split(['_', '-'], StringSplitOptions.RemoveEmptyEntries);
        return string.Concat(words.Select(word => char.ToUpperInvariant(word[0]) + word[1..]));
    }

    private bool IsTakenInSchema(string name) =>
        ReservedNames.IsReservedWithin(_webhookSchemaName, name) || _classOfPath.ContainsValue(name);

    private void NameRoot(IEnumerable<NamedWebhook> webhooks)
    {
        // The lock file lists these names under "webhooks " and the path. The root has no path, so the space is last.
        const string Key = "webhooks ";
        var root = new PathInterface(typeScope.Claim(Key, $"I{schemaName}Webhooks"), Path: null, Word: "");
        NameScope actions = names.OpenScope(Key, IsTakenInSchema, suffixIfReserved: "Event");
        foreach (NamedWebhook webhook in webhooks)
        {
            NameAction(webhook.Operation, root, webhook.DeliveryName, actions);
            if (webhook.DeliveryName is null)
            {
                AvoidDeliveryNames(webhook.Operation);
            }
        }
    }

    private void NamePath(string path, IEnumerable<NamedWebhook> webhooks)
    {
        string key = "webhooks " + path;
        string word = _classOfPath[path];
        var pathInterface = new PathInterface(typeScope.Claim(key, $"I{word}Webhooks"), path, word);
        NameScope actions = names.OpenScope(
            key,
            name => ReservedNames.IsReservedWithin(word, name),
            suffixIfReserved: "Event"
        );
        foreach (NamedWebhook webhook in webhooks)
        {
            string method = PathAndMethod.TryParse(webhook.DeliveryName)!.Method;
            NameAction(webhook.Operation, pathInterface, method, actions);
        }
    }

    private static void NameAction(Operation webhook, PathInterface owner, string? deliveredMethod, NameScope actions)
    {
        webhook.Interface = owner;
        webhook.DeliveredMethod = deliveredMethod;
        webhook.Name = actions.Claim(webhook.Key, CSharpNames.Pascal(deliveredMethod ?? webhook.Address));
    }

    /// <summary>A webhook, with the name that its deliveries carry and the path that it goes under, if any.</summary>
    private sealed record NamedWebhook(Operation Operation, string? DeliveryName, string? Path);
}
