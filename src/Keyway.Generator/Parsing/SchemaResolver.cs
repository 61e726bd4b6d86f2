using Keyway.Generator.Model;

namespace Keyway.Generator.Parsing;

/// <summary>
/// Joins a schema with its path types into a <see cref="ResolvedSchema"/>. It numbers the actions, follows the links,
/// and reports what no single declaration can show: two things with one name.
/// </summary>
internal sealed class SchemaResolver
{
    private readonly SchemaModel _schema;
    private readonly List<PathTypeModel> _pathTypes;
    private readonly ParserFindings _findings;
    private readonly SchemaMemberNames _memberNames;
    private readonly EquatableArray<HandlerTableEntry> _handlerTable;

    // A path type's slot is its position in the handler table.
    private readonly Dictionary<string, int> _slotByPathType = [];
    private readonly Dictionary<string, string> _methodByWireName = [];
    private readonly List<ResolvedAction> _actions = [];
    private readonly List<BrokenAction> _brokenActions = [];

    private SchemaResolver(SchemaModel schema, List<PathTypeModel> pathTypes, ParserFindings findings)
    {
        _schema = schema;
        _pathTypes = pathTypes;
        _findings = findings;
        _memberNames = new SchemaMemberNames(schema, findings);
        _handlerTable = HandlerTableLayout.For(schema, pathTypes);
        for (int slot = 0; slot < _handlerTable.Count; slot++)
        {
            _slotByPathType.Add(_handlerTable[slot].Type.FullName, slot);
        }
    }

    /// <summary>Resolves the schema against the path types of the whole project, of which it picks its own.</summary>
    public static ResolvedSchema Resolve(
        SchemaModel schema,
        IEnumerable<PathTypeModel> allPathTypes,
        ParserFindings findings
    )
    {
        // Sorting keeps the output independent of the order of the files. Grouping removes duplicates, because a
        // partial type is found once for each part that has the attribute.
        List<PathTypeModel> pathTypes = allPathTypes
            .Where(pathType => pathType.SchemaFullName == schema.FullName)
            .OrderBy(pathType => pathType.Path, StringComparer.Ordinal)
            .ThenBy(pathType => pathType.Type.FullName, StringComparer.Ordinal)
            .GroupBy(pathType => pathType.Type.FullName)
            .Select(duplicates => duplicates.First())
            .ToList();
        return new SchemaResolver(schema, pathTypes, findings).Resolve();
    }

    private ResolvedSchema Resolve()
    {
        // Paths get their C# names first. So if a path and an action without a path both want the name Shop.Orders,
        // only that one action is left out, and not the whole path.
        List<PathTypeModel> namedPathTypes = ClaimPathNames();
        foreach (PathTypeModel pathType in namedPathTypes)
        {
            AddPathType(pathType);
        }

        // An action with an error gets an empty class in place of its message type, unless that name is taken.
        // Overloads give the same name more than once, and only one class can have it.
        EquatableArray<BrokenAction> brokenActions = _brokenActions
            .Where(broken => !_memberNames.IsTaken(broken.PathClassName, broken.KeyName))
            .Distinct()
            .ToEquatable();

        IEnumerable<string> pathWarningIds = _pathTypes.SelectMany(pathType => pathType.WarningIds);
        EquatableArray<string> warningIds = _schema.WarningIds.Union(pathWarningIds).ToEquatable();
        return new ResolvedSchema(_schema, ActionsWithLinks(), brokenActions, _handlerTable, warningIds);
    }

    /// <summary>
    /// Takes a C# name for each path, such as <c>Orders</c> for <c>orders</c>. Returns all path types except those
    /// whose path's name was already taken.
    /// </summary>
    private List<PathTypeModel> ClaimPathNames()
    {
        List<PathTypeModel> accepted = [];
        foreach (IGrouping<string?, PathTypeModel> typesOfPath in _pathTypes.GroupBy(pathType => pathType.Path))
        {
            PathTypeModel first = typesOfPath.First();
            string? pathClassName = PathClassNameOf(first);
            if (pathClassName is null || _memberNames.TryClaimPath(pathClassName, first))
            {
                accepted.AddRange(typesOfPath);
            }
        }

        return accepted;
    }

    private void AddPathType(PathTypeModel pathType)
    {
        string? pathClassName = PathClassNameOf(pathType);
        foreach (string keyName in pathType.BrokenKeyNames)
        {
            _brokenActions.Add(new BrokenAction(pathClassName, keyName));
        }

        foreach (ActionModel action in pathType.Actions)
        {
            AddAction(pathType, pathClassName, action);
        }
    }

    private void AddAction(PathTypeModel pathType, string? pathClassName, ActionModel action)
    {
        string displayName = $"{pathType.Name}.{action.MethodName}";
        if (!_memberNames.TryClaimKey(pathClassName, action, displayName))
        {
            return;
        }

        // An action whose name on the wire is taken still gets its key, so that calls to it add no errors of their own.
        string wirePrefix = pathType.Path is null ? "" : pathType.Path + _schema.Separator;
        string wireName = wirePrefix + action.WireMethod;
        ClaimOrReportWireName(wireName, action, displayName);

        var resolved = new ResolvedAction
        {
            Model = action,
            Index = _actions.Count,
            Name = wireName,
            Path = pathType.Path,
            PathClassName = pathClassName,
            PathType = pathType.Type,
            PathTypeKind = pathType.Kind,
            Slot = action.IsStatic ? ResolvedAction.NoSlot : _slotByPathType[pathType.Type.FullName],
        };
        _actions.Add(resolved);
    }

    private void ClaimOrReportWireName(string wireName, ActionModel action, string displayName)
    {
        if (_methodByWireName.TryGetValue(wireName, out string? earlierMethod))
        {
            _findings.ReportOnModel(DiagnosticRules.DuplicateName, action, earlierMethod, displayName, wireName);
            return;
        }

        _methodByWireName[wireName] = displayName;
    }

    private EquatableArray<ResolvedAction> ActionsWithLinks()
    {
        Dictionary<MethodId, int> indexes = _actions.ToDictionary(
            action => new MethodId(action.PathType.FullName, action.Model.MethodName),
            action => action.Index
        );
        return _actions.Select(action => action with { Links = ResolveLinks(action, indexes) }).ToEquatable();
    }

    private static EquatableArray<ResolvedLink> ResolveLinks(ResolvedAction action, Dictionary<MethodId, int> indexes)
    {
        List<ResolvedLink> links = [];
        foreach (LinkModel link in action.Model.Links)
        {
            // A link whose target was left out is dropped in silence, because the target has its own diagnostic.
            if (indexes.TryGetValue(new MethodId(link.TargetType, link.TargetMethod), out int targetIndex))
            {
                links.Add(new ResolvedLink(link.Name, targetIndex, link.From));
            }
        }

        return links.ToEquatable();
    }

    private static string? PathClassNameOf(PathTypeModel pathType) =>
        pathType.Path is null ? null : Identifiers.PascalCase(pathType.Path);

    /// <summary>An action as a link names it: by its path type and its C# method.</summary>
    private readonly record struct MethodId(string PathType, string MethodName);
}
