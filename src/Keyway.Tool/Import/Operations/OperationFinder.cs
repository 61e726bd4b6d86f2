using System.IO.Enumeration;
using Microsoft.OpenApi;

namespace Keyway.Tool.Import;

/// <summary>Lists a document's operations, webhooks and callbacks.</summary>
internal static class OperationFinder
{
    public static List<Operation> All(Outline outline)
    {
        List<Operation> all =
        [
            .. outline.Document.Paths.SelectMany(path => Of(outline, path.Value, path.Key, isWebhook: false)),
        ];
        all.AddRange(
            outline.Document.Webhooks?.SelectMany(webhook => Of(outline, webhook.Value, webhook.Key, isWebhook: true))
                ?? []
        );

        // A callback is a webhook whose address comes with a call. One that several operations share is one message.
        HashSet<Node> seen = [];
        for (int i = 0; i < all.Count; i++)
        {
            foreach (var (name, declared) in all[i].Source.Callbacks?.AsEnumerable() ?? [])
            {
                Operation[] callbacks =
                [
                    .. (declared.PathItems?.Values.AsEnumerable() ?? []).SelectMany(
                        (item, n) => Of(outline, item, n == 0 ? name : $"{name}{n + 1}", isWebhook: true)
                    ),
                ];
                Array.ForEach(callbacks, callback => callback.Caller = all[i]);
                all.AddRange(callbacks.Where(callback => seen.Add(callback.Node)));
            }
        }

        return all;
    }

    /// <summary>Those whose operationId, path, webhook name or tag fits a pattern; all if there is none.</summary>
    public static List<Operation> Select(List<Operation> all, string[] patterns) =>
        Array.Find(patterns, pattern => !all.Exists(operation => Fits(operation, pattern))) is { } idle
            ? throw new ToolException(
                $"--include {idle} fits no operationId, path or tag. In a pattern, * stands for any text."
            )
            : all.FindAll(operation => patterns.Length == 0 || patterns.Any(pattern => Fits(operation, pattern)));

    public static IEnumerable<string> Tags(Operation operation) =>
        (operation.Node["tags"]?.Items ?? []).Select(tag => tag.Text).OfType<string>();

    private static bool Fits(Operation operation, string pattern) =>
        Tags(operation)
            .Append(operation.Address)
            .Append(operation.Source.OperationId)
            .Any(text => text is not null && FileSystemName.MatchesSimpleExpression(pattern, text));

    private static IEnumerable<Operation> Of(Outline outline, IOpenApiPathItem item, string address, bool isWebhook) =>
        (item.Operations ?? []).Select(pair => new Operation(
            outline.NodeOf(pair.Value.Extensions),
            pair.Value,
            item,
            pair.Key.Method.ToUpperInvariant(),
            address,
            isWebhook
        )
        {
            Route = isWebhook ? null : new(address),
        });
}
