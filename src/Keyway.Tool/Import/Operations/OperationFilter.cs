using System.IO.Enumeration;

namespace Keyway.Tool.Import;

/// <summary>
/// Picks the operations to import: those that <c>--include</c> asks for and whose route Keyway can express. It warns of
/// those that are imported but will need care.
/// </summary>
internal static class OperationFilter
{
    public static List<Operation> Apply(List<Operation> all, string[] patterns, ImportReport report)
    {
        List<Operation> included = Included(all, patterns);
        CheckRoutes(included, report);
        return included.FindAll(operation => operation.Route?.Fault is null);
    }

    private static List<Operation> Included(List<Operation> all, string[] patterns)
    {
        foreach (string pattern in patterns)
        {
            if (!all.Exists(operation => Fits(operation, pattern)))
            {
                throw new ToolException(
                    $"--include {pattern} fits no operationId, path or tag. In a pattern, * stands for any text."
                );
            }
        }

        return patterns is [] ? all : all.FindAll(FitsAnyPattern);

        bool FitsAnyPattern(Operation operation) => patterns.Any(pattern => Fits(operation, pattern));
    }

    private static bool Fits(Operation operation, string pattern)
    {
        IEnumerable<string?> names = operation.Tags.Append(operation.Address).Append(operation.Source.OperationId);
        return names.Any(name => name is not null && FileSystemName.MatchesSimpleExpression(pattern, name));
    }

    private static void CheckRoutes(List<Operation> operations, ImportReport report)
    {
        Dictionary<string, Operation> firstOfShape = [];
        foreach (Operation operation in operations.Where(operation => !operation.IsWebhook))
        {
            // Two operations have the same shape if a server cannot tell them apart, as with GET /pets/{id} and GET
            // /pets/{name}.
            string shape = operation.Route!.ShapeWith(operation.Verb);
            if (operation.Route.Fault is { } fault)
            {
                report.LeaveOut(operation, fault);
            }
            else if (!firstOfShape.TryAdd(shape, operation))
            {
                string rival = firstOfShape[shape].Key;
                report.Warn(
                    operation.Node,
                    $"A server cannot tell it from {rival}, so the schema can be called but not mapped."
                );
            }

            WarnOfOwnServer(operation.Node, report);
        }
    }

    private static void WarnOfOwnServer(DocumentNode operation, ImportReport report)
    {
        DocumentNode? pathItem = operation.Parent;
        DocumentNode? servers = operation["servers"] ?? pathItem?["servers"];
        if (servers?["0"]?["url"]?.Text is { } url)
        {
            report.Warn(
                operation,
                $"It has a server of its own, {url}. It is called there only if the HttpClient has no BaseAddress."
            );
        }
    }
}
