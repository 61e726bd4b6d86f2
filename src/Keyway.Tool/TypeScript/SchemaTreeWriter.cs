using System.Text.Json;
using Keyway.Http;
using Keyway.Shapes;
using Keyway.Tool.Describing;
using static Keyway.Tool.TypeScript.TypeScriptSyntax;

namespace Keyway.Tool.TypeScript;

/// <summary>
/// Writes the actions as a tree, by path and then by method. The tree is written twice: as the interface <c>Schema</c>,
/// which has the types of each action, and as the constant <c>schema</c>, which has only its links.
/// <code>
/// export interface Schema {
///   orders: {
///     create: { result: Order; content: NewOrder; action: { path: "orders"; method: "get" } };
///   };
/// }
/// </code>
/// The member <c>action</c> is the default link: it names the action that follows, here <c>orders.get</c>.
/// </summary>
internal sealed class SchemaTreeWriter(SchemaDescription schema, TypeScriptTypes types)
{
    private const string DefaultLinkName = "Next";

    /// <summary>
    /// Whether the actions that have no path stand in a group named "". Usually they stand at the top of the tree,
    /// beside the paths. The group is needed if such an action has the same name as a path, because their keys would
    /// clash.
    /// </summary>
    public bool HasRootGroup { get; } = PathlessActionSharesNameWithPath(schema);

    public string WriteInterface() =>
        $"{DocComment(schema.Summary)}export interface Schema {WriteTree(TypeEntry, TypeSeparator)}";

    public string WriteConstant() =>
        $"""
            /** The links of each action, ready to pass to `send`. */
            export const schema = {WriteTree(ValueEntry, ValueSeparator)} as const;
            """;

    private static bool PathlessActionSharesNameWithPath(SchemaDescription schema)
    {
        HashSet<string?> paths = [.. schema.Actions.Select(action => action.Info.Path)];
        return schema.Actions.Any(action => action.Info.Path is null && paths.Contains(action.Info.Method));
    }

    /// <param name="writeEntry">Writes the lines of one action, with the given indent.</param>
    /// <param name="separator">What follows each group.</param>
    private string WriteTree(Func<ActionDescription, string, string> writeEntry, string separator)
    {
        string? rootGroup = HasRootGroup ? "" : null;
        List<string> lines = [];
        foreach (var actions in schema.Actions.GroupBy(action => action.Info.Path ?? rootGroup))
        {
            if (actions.Key is { } groupName)
            {
                string group = Block(actions.Select(action => writeEntry(action, Indent + Indent)), Indent);
                lines.Add($"{Indent}{PropertyName(groupName)}: {group}{separator}\n");
            }
            else
            {
                lines.AddRange(actions.Select(action => writeEntry(action, Indent)));
            }
        }

        return Block(lines);
    }

    private string TypeEntry(ActionDescription action, string indent)
    {
        List<string> members = [$"result: {types.ResultOf(action.Shapes)}"];
        if (action.Shapes.Content is { } content)
        {
            members.Add($"content: {ContentType(content, action.Http)}");
        }

        // A value in the route cannot be left out, even if it has a default.
        if (action.Info.HasDefaultContent && !action.Http.Values.Any(value => value.Place == Place.Route))
        {
            members.Add("hasDefault: true");
        }

        members.AddRange(LinkMembers(action, TypeSeparator));
        if (action.Shapes.Failures.Length > 0)
        {
            members.Add("failure: " + UnionOf(action.Shapes.Failures.Select(FailureType)));
        }

        return DocComment(action.Summary, indent, action.IsObsolete) + Entry(action, members, TypeSeparator, indent);
    }

    private static string ValueEntry(ActionDescription action, string indent) =>
        Entry(action, LinkMembers(action, ValueSeparator), ValueSeparator, indent);

    private static string Entry(ActionDescription action, List<string> members, string separator, string indent) =>
        $"{indent}{PropertyName(action.Info.Method)}: {FittedObject(members, separator, indent)}{separator}\n";

    // A field that is optional in JSON is still required if its value goes into the route. The type is then written as,
    // for example, Query & Required<Pick<Query, "id">>.
    private string ContentType(Shape content, HttpBinding binding)
    {
        string type = types.Of(content);
        BoundValue[] optionalInRoute = Array.FindAll(binding.Values, IsOptionalFieldInRoute);
        if (optionalInRoute.Length == 0 || content is not Shape.Reference)
        {
            return type;
        }

        string fields = UnionOf(optionalInRoute.Select(value => Quote(value.Field)));
        return $"{type} & Required<Pick<{type}, {fields}>>";
    }

    private static bool IsOptionalFieldInRoute(BoundValue value) =>
        value is { Place: Place.Route, Property.IsRequired: false };

    private string FailureType(FailureShape failure)
    {
        List<string> members = [$"code: {Quote(failure.Declared.Code)}"];
        if (failure.Details is not null)
        {
            members.Add($"details: {types.Of(failure.Details)}");
        }

        return InlineObject(members, TypeSeparator);
    }

    /// <summary>The default link is the member <c>action</c>. Other links stand under <c>links</c>.</summary>
    private static List<string> LinkMembers(ActionDescription action, string separator)
    {
        List<string> members = [];
        List<string> namedLinks = [];
        foreach (Link link in action.Links)
        {
            string target = LinkTarget(link.Target, separator);
            if (link.Name == DefaultLinkName)
            {
                members.Add($"action: {target}");
            }
            else
            {
                string name = JsonNamingPolicy.CamelCase.ConvertName(link.Name);
                namedLinks.Add($"{PropertyName(name)}: {target}");
            }
        }

        if (namedLinks.Count > 0)
        {
            members.Add($"links: {InlineObject(namedLinks, separator)}");
        }

        return members;
    }

    private static string LinkTarget(ActionInfo target, string separator)
    {
        string method = $"method: {Quote(target.Method)}";
        string[] members = target.Path is null ? [method] : [$"path: {Quote(target.Path)}", method];
        return InlineObject(members, separator);
    }
}
