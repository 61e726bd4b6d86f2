using Keyway.Generator.Model;

namespace Keyway.Generator.Parsing;

/// <summary>Joins a schema with its path types, and checks what no single declaration can show.</summary>
internal sealed class SchemaResolver
{
    private readonly SchemaModel _schema;
    private readonly Findings _findings;
    private readonly Dictionary<string, int> _slots;
    private readonly List<ResolvedAction> _actions = [];
    private readonly List<(string? PathName, string KeyName)> _broken = [];

    // Who holds each C# name, by its dotted path under the schema class, and each name on the wire.
    private readonly Dictionary<string, string> _holders = [];
    private readonly Dictionary<string, string> _names = [];

    private SchemaResolver(SchemaModel schema, EquatableArray<TableEntry> table, Findings findings)
    {
        _slots = table
            .Select((entry, slot) => (entry, slot))
            .ToDictionary(pair => pair.entry.Type.FullName, pair => pair.slot);
        _schema = schema;
        _findings = findings;
        foreach (string member in schema.MemberNames)
        {
            _holders[member] = $"a member of {schema.Name}";
        }

        _holders[schema.Name] = "the schema class";
        _holders[schema.MessagesName] = "the class of the schema's messages";
    }

    public static ResolvedSchema Resolve(SchemaModel schema, IEnumerable<PathTypeModel> allPathTypes, Findings findings)
    {
        List<PathTypeModel> pathTypes =
        [
            .. allPathTypes
                .Where(pathType => pathType.Schema == schema.FullName)
                .OrderBy(pathType => pathType.Path, StringComparer.Ordinal)
                .ThenBy(pathType => pathType.Type.FullName, StringComparer.Ordinal)
                .GroupBy(pathType => pathType.Type.FullName, (_, parts) => parts.First()),
        ];

        EquatableArray<TableEntry> table = TableNames.For(schema, pathTypes);
        var resolver = new SchemaResolver(schema, table, findings);

        // Paths get their names first, so that a root action that clashes with one costs only itself.
        pathTypes.GroupBy(pathType => pathType.Path).Where(resolver.ClaimPath).ToList().ForEach(resolver.AddPath);

        return new ResolvedSchema(
            schema,
            resolver.WithLinks(),
            resolver
                ._broken.Where(member => !resolver._holders.ContainsKey(Member(member.PathName, member.KeyName)))
                .Distinct()
                .ToEquatable(),
            table,
            schema.Warnings.Concat(pathTypes.SelectMany(pathType => pathType.Warnings)).Distinct().ToEquatable()
        );
    }

    private bool ClaimPath(IGrouping<string?, PathTypeModel> path) =>
        path.Key is null
        || Claim(Identifiers.PascalCase(path.Key), $"the path \"{path.Key}\"", path.First(), "Rename one of the two");

    private void AddPath(IGrouping<string?, PathTypeModel> path)
    {
        string? pathName = path.Key is null ? null : Identifiers.PascalCase(path.Key);
        if (pathName is not null)
        {
            _holders[$"{pathName}.{pathName}"] = $"its path \"{path.Key}\"";
        }

        foreach (PathTypeModel pathType in path)
        {
            _broken.AddRange(pathType.Broken.Select(keyName => (pathName, keyName)));
            foreach (ActionModel action in pathType.Actions)
            {
                AddAction(pathType, pathName, action);
            }
        }
    }

    private void AddAction(PathTypeModel pathType, string? pathName, ActionModel action)
    {
        string display = $"{pathType.Name}.{action.MethodName}";
        string name = pathType.Path is null ? action.Method : pathType.Path + _schema.Separator + action.Method;
        if (
            !Claim(
                Member(pathName, action.KeyName),
                $"the action {display}",
                action,
                "Rename the method; [Method(\"...\")] keeps its name on the wire"
            )
        )
        {
            return;
        }

        // The action keeps its key, so that calls to it add no errors of their own.
        if (_names.TryGetValue(name, out string? first))
        {
            _findings.ReportOn(Rules.DuplicateName, action, first, display, name);
        }
        else
        {
            _names[name] = display;
        }

        _actions.Add(
            new ResolvedAction
            {
                Index = _actions.Count,
                Name = name,
                Path = pathType.Path,
                PathName = pathName,
                PathType = pathType.Type.FullName,
                PathTypeIsPublic = pathType.Type.IsPublic,
                PathKind = pathType.Kind,
                Slot = action.IsStatic ? -1 : _slots[pathType.Type.FullName],
                Model = action,
            }
        );
    }

    private static string Member(string? pathName, string keyName) =>
        pathName is null ? keyName : $"{pathName}.{keyName}";

    private bool Claim(string member, string claimant, object model, string advice)
    {
        if (_holders.TryGetValue(member, out string? holder))
        {
            _findings.ReportOn(
                Rules.NameTaken,
                model,
                "T" + claimant.Substring(1),
                $"{_schema.Name}.{member}",
                holder,
                advice
            );
            return false;
        }

        _holders[member] = claimant;
        return true;
    }

    /// <summary>A link whose target was left out is dropped in silence: the target has its own diagnostic.</summary>
    private EquatableArray<ResolvedAction> WithLinks()
    {
        Dictionary<(string, string), int> indexes = _actions.ToDictionary(
            action => (action.PathType, action.Model.MethodName),
            action => action.Index
        );
        return _actions
            .Select(action =>
                action with
                {
                    Links = action
                        .Model.Links.Where(link => indexes.ContainsKey((link.TargetType, link.TargetMethod)))
                        .Select(link => new ResolvedLink(
                            link.Name,
                            indexes[(link.TargetType, link.TargetMethod)],
                            link.From
                        ))
                        .ToEquatable(),
                }
            )
            .ToEquatable();
    }
}
