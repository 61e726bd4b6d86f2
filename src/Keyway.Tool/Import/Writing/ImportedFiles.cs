namespace Keyway.Tool.Import;

/// <summary>
/// Decides which C# files an import has, and puts their texts together. For a schema named Shop they are Shop.cs and
/// ShopWebhooks.cs, a file for each path's interface, ShopJson.cs if asked for, and a file in Models for each type.
/// </summary>
internal sealed class ImportedFiles(
    DocumentNode document,
    string schemaName,
    ImportOptions options,
    MemberNamer memberNamer,
    AccessWriter access
)
{
    public const string ModelsFolder = "Models";

    private readonly string _namespace = options.Namespace ?? schemaName + "Api";
    private readonly string _webhookSchemaName = SchemaNamer.ForWebhooks(schemaName);
    private readonly string? _contextName = options.JsonContext ? schemaName + "Json" : null;
    private readonly Dictionary<string, string> _texts = [];

    /// <summary>Gives the text of each file, by its path within the output folder.</summary>
    public Dictionary<string, string> Render(List<Operation> operations, List<DeclaredType> types)
    {
        AddSchemas(operations);
        foreach (IGrouping<PathInterface, Operation> path in operations.GroupBy(operation => operation.Interface))
        {
            string owningSchema = path.First().IsWebhook ? _webhookSchemaName : schemaName;
            Add(path.Key.Name, PathInterfaceWriter.Write(owningSchema, path.Key, path, access, memberNamer));
        }

        if (access.WriteCredentials(schemaName) is var (credentialsName, credentials))
        {
            Add(credentialsName, credentials);
        }

        if (_contextName is not null)
        {
            Add(_contextName, JsonContextWriter.Write(_contextName, operations, types));
        }

        foreach (DeclaredType type in types)
        {
            Add($"{ModelsFolder}/{type.Name}", WriteType(type));
        }

        return _texts;
    }

    private void Add(string name, CSharpFile file) => _texts.Add(name + ".cs", file.Render(_namespace));

    private void AddSchemas(List<Operation> operations)
    {
        string? title = document["info"]?["title"]?.Text;
        IEnumerable<string?> servers = Servers().Select(server => $"Served at {server}");
        string remarks = string.Join('\n', servers.Append(document["info"]?["description"]?.Text));

        // A document with no operations at all still gets its main schema.
        bool hasWebhooks = operations.Exists(operation => operation.IsWebhook);
        bool hasCalls = operations.Exists(operation => !operation.IsWebhook);
        if (hasCalls || !hasWebhooks)
        {
            AddSchema(schemaName, title, remarks);
        }

        if (hasWebhooks)
        {
            string sender = title ?? schemaName;
            AddSchema(_webhookSchemaName, $"The messages that {sender} sends.", remarks: null);
        }
    }

    private IEnumerable<string?> Servers()
    {
        // OpenAPI 2.0 has one host, and later versions have a list of servers.
        if (document["host"]?.Text is { } host)
        {
            return [host + document["basePath"]?.Text];
        }

        return (document["servers"]?.Items ?? []).Select(server => server["url"]?.Text);
    }

    private void AddSchema(string name, string? summary, string? remarks)
    {
        var file = new CSharpFile();
        file.Summary(summary);
        file.Remarks(remarks);

        string context = _contextName is null ? "" : $", JsonContext = typeof({_contextName})";
        file.Usings.Add(Namespaces.Keyway);
        file.Line($"[Schema(CaseSensitive = true{context})]");
        if (name == schemaName)
        {
            access.WriteSchemaAttributes(file);
        }

        file.Line($"public sealed partial class {name};");
        Add(name, file);
    }

    private CSharpFile WriteType(DeclaredType type)
    {
        var file = new CSharpFile();
        file.Summary(type.Docs ?? type.Title);
        switch (type)
        {
            case RecordType record:
                RecordTypeWriter.Write(file, record, memberNamer);
                break;
            case StringEnumType strings:
                EnumTypeWriter.Write(file, strings, memberNamer);
                break;
            case IntegerEnumType integers:
                EnumTypeWriter.Write(file, integers, memberNamer);
                break;
            case UnionType union:
                UnionTypeWriter.Write(file, union, memberNamer);
                break;
        }

        return file;
    }
}
