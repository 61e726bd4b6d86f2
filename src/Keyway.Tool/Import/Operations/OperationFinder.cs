using Microsoft.OpenApi;

namespace Keyway.Tool.Import;

/// <summary>Lists a document's operations: those under its paths, then its webhooks, then all callbacks.</summary>
internal static class OperationFinder
{
    public static List<Operation> FindAll(OpenApiOutline outline)
    {
        List<Operation> all = [];
        foreach (var (path, item) in outline.Document.Paths)
        {
            all.AddRange(OperationsOf(outline, item, path, new PathTemplate(path)));
        }

        foreach (var (name, item) in outline.Document.Webhooks?.AsEnumerable() ?? [])
        {
            all.AddRange(OperationsOf(outline, item, name, route: null));
        }

        // A callback can have callbacks of its own, so the list grows while it is read. A callback that several
        // operations share is listed only once.
        HashSet<DocumentNode> seenCallbacks = [];
        for (int i = 0; i < all.Count; i++)
        {
            all.AddRange(CallbacksOf(outline, all[i]).Where(callback => seenCallbacks.Add(callback.Node)));
        }

        return all;
    }

    /// <summary>
    /// The callbacks that an operation declares. A callback is a webhook that is sent to a URL which the caller gives
    /// in its request. If one callback lists several URLs, they are named onEvent, onEvent2 and so on.
    /// </summary>
    private static List<Operation> CallbacksOf(OpenApiOutline outline, Operation owner)
    {
        List<Operation> callbacks = [];
        foreach (var (name, callback) in owner.Source.Callbacks?.AsEnumerable() ?? [])
        {
            IEnumerable<IOpenApiPathItem> items = callback.PathItems?.Values.AsEnumerable() ?? [];
            foreach (var (index, item) in items.Index())
            {
                string numberedName = index == 0 ? name : $"{name}{index + 1}";
                callbacks.AddRange(OperationsOf(outline, item, numberedName, route: null, callbackOf: owner));
            }
        }

        return callbacks;
    }

    private static IEnumerable<Operation> OperationsOf(
        OpenApiOutline outline,
        IOpenApiPathItem item,
        string address,
        PathTemplate? route,
        Operation? callbackOf = null
    )
    {
        foreach (var (method, source) in item.Operations ?? [])
        {
            DocumentNode node = outline.NodeOf(source.Extensions);
            string verb = method.Method.ToUpperInvariant();
            yield return new Operation(node, source, item, verb, address) { Route = route, CallbackOf = callbackOf };
        }
    }
}
