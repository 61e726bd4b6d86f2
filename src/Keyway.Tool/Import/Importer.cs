using System.Globalization;
using System.Text.RegularExpressions;

namespace Keyway.Tool.Import;

/// <summary>What the user asked for.</summary>
internal sealed record ImportOptions(
    string File,
    string Output,
    string? Namespace,
    string? Name,
    string[] Include,
    bool JsonContext,
    bool AllowRemote
);

/// <summary>The stages of an import, in order. Nothing is written before the last.</summary>
internal static partial class Importer
{
    /// <summary>Gives the summary.</summary>
    public static string Run(ImportOptions options, Report report)
    {
        Report.Progress("Reading the document");
        var folder = new OutputFolder(options.Output);
        var documents = new DocumentSet(options.File, options.AllowRemote);
        var outline = new Outline(documents, report);
        List<Operation> all = OperationFinder.All(outline);
        List<Operation> operations = Usable(OperationFinder.Select(all, options.Include), report);

        var names = new Names(folder.Former.Names);
        string schema = options.Name
            ?? names.Open("schema", TypeNamer.IsReserved, "Service").Claim("name", NameOf(documents.Root));
        var namer = new TypeNamer(names, schema);
        var operationNamer = new OperationNamer(documents.Root, names, namer.Types, schema);
        operationNamer.NameCalls(operations.Where(operation => !operation.IsWebhook));
        operationNamer.NameWebhooks(operations.Where(operation => operation.IsWebhook));

        ReadOperations(operations, new TypeReader(documents, report), outline, report);

        Report.Progress("Naming the types");
        List<Declared> types = Twins.Merge(operations.SelectMany(operation => operation.Uses), namer.FormerName);
        namer.Name(types);
        operations.ForEach(new LinkReader(documents, outline, all, names, report).Read);

        Report.Progress($"Writing {types.Count} types");
        var writer = new TypeWriter(namer);
        IEnumerable<(string File, Code Code)> files = Schemas(
                documents.Root,
                schema,
                operations,
                options.JsonContext ? types : null
            )
            .Concat(types.Select(type => ("Models/" + type.Name, writer.Write(type))));
        folder.Write(
            files
                .ToList()
                .AsParallel()
                .Select(file =>
                    KeyValuePair.Create(file.File + ".cs", file.Code.ToFile(options.Namespace ?? schema + "Api"))
                )
                .ToDictionary(),
            names
        );
        return Summary(operations, types, report);
    }

    private static List<Operation> Usable(List<Operation> operations, Report report)
    {
        Dictionary<string, Operation> routes = [];
        foreach (Operation operation in operations.Where(operation => !operation.IsWebhook))
        {
            if (operation.Route!.Fault is { } fault)
            {
                report.LeaveOut(operation.Node, fault);
            }
            else if (!routes.TryAdd(operation.Verb + operation.Route.Shape, operation))
            {
                report.Warn(
                    operation.Node,
                    $"A server cannot tell it from {routes[operation.Verb + operation.Route.Shape].Key}, so the schema can be called but not mapped."
                );
            }

            if ((operation.Node["servers"] ?? operation.Node.Parent?["servers"])?["0"]?["url"]?.Text is { } server)
            {
                report.Warn(
                    operation.Node,
                    $"It has a server of its own, {server}. Call it through a dispatcher with that BaseAddress."
                );
            }
        }

        return operations.FindAll(operation => operation.Route?.Fault is null);
    }

    private static void ReadOperations(List<Operation> operations, TypeReader types, Outline outline, Report report)
    {
        var bodies = new BodyReader(outline, types, report);
        var (requests, responses) = (
            new RequestReader(outline, types, bodies, report),
            new ResponseReader(outline, types, bodies, report)
        );
        foreach (var (i, operation) in operations.Index())
        {
            Report.Progress($"Reading operation {i + 1} of {operations.Count}");
            requests.Read(operation);
            responses.Read(operation);
        }

        Report.Progress("Reading the types");
        types.Finish();
    }

    private static IEnumerable<(string File, Code Code)> Schemas(
        Node document,
        string name,
        List<Operation> operations,
        List<Declared>? contextTypes
    )
    {
        string? context = contextTypes is null ? null : name + "Json",
            title = document["info"]?["title"]?.Text;
        IEnumerable<string?> servers = document["host"]?.Text is { } host
            ? [host + document["basePath"]?.Text]
            : (document["servers"]?.Items ?? []).Select(server => server["url"]?.Text);
        if (
            !operations.Exists(operation => operation.IsWebhook) || operations.Exists(operation => !operation.IsWebhook)
        )
        {
            yield return (
                name,
                SchemaFiles.Schema(
                    name,
                    title,
                    string.Join(
                        '\n',
                        servers.Select(server => $"Served at {server}").Append(document["info"]?["description"]?.Text)
                    ),
                    context
                )
            );
        }

        if (operations.Exists(operation => operation.IsWebhook))
        {
            yield return (
                name + "Webhooks",
                SchemaFiles.Schema(name + "Webhooks", $"The messages that {title ?? name} sends.", null, context)
            );
        }

        foreach (IGrouping<Group, Operation> path in operations.GroupBy(operation => operation.Group))
        {
            yield return (
                path.Key.Interface,
                SchemaFiles.Path(path.First().IsWebhook ? name + "Webhooks" : name, path.Key, path)
            );
        }

        if (context is not null)
        {
            yield return (context, SchemaFiles.Context(context, operations, contextTypes!));
        }
    }

    /// <summary>The first words of the title that say something: "Train Travel API v2" gives TrainTravel.</summary>
    private static string NameOf(Node document) =>
        Words.Pascal(
            string.Join(
                ' ',
                Filler()
                    .Split(document["info"]?["title"]?.Text ?? "")
                    .Select(part => part.Split(' ').Where(word => word.Any(char.IsLetter)).Take(3).ToArray())
                    .FirstOrDefault(words => words.Length > 0)
                    ?? ["Service"]
            )
        );

    private static string Summary(List<Operation> operations, List<Declared> types, Report report)
    {
        Field[] fields = [.. types.OfType<RecordType>().SelectMany(record => record.Fields)];
        Link[] links = [.. operations.SelectMany(operation => operation.Links)];
        int webhooks = operations.Count(operation => operation.IsWebhook),
            untyped = fields.Count(field => IsUntyped(field.Use));
        return string.Create(
            CultureInfo.InvariantCulture,
            $"""
            Operations: {operations.Count - webhooks}{(report.LeftOut > 0 ? $" ({report.LeftOut} left out)" : "")}
            Webhooks: {webhooks}
            Links: {links.Length} ({links.Count(link => link.From is not null)} bound)
            Types: {types.Count}
            Fallbacks to JsonElement: {untyped} of {fields.Length} properties ({100.0
                * untyped
                / Math.Max(1, fields.Length):0.00}%), {operations.SelectMany(operation => operation.Uses).Count(
                IsUntyped
            )} whole bodies
            Warnings: {report.Warnings.Count()}
            """
        );

        static bool IsUntyped(Use use) => use.Parts().Contains(Builtin.Json);
    }

    [GeneratedRegex(@"'s\b|\b(?:api|rest|official|openapi|the|an?|for|of|with|v[0-9.]+)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Filler();
}
