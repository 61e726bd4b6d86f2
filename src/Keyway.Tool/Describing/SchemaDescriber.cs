using System.Diagnostics;
using System.Reflection;
using Keyway.CompilerServices;
using Keyway.Http;
using Keyway.Shapes;

namespace Keyway.Tool.Describing;

/// <summary>
/// Makes the <see cref="SchemaDescription"/> of a schema class. It joins three sources: the library's shapes, the HTTP
/// binding of each action, and the XML docs beside the user's assembly.
/// </summary>
internal static class SchemaDescriber
{
    /// <param name="type">The schema class.</param>
    /// <param name="onlyPlainHttp">
    /// Whether to keep to what the TypeScript client can do. Actions whose requests or replies are more than JSON and
    /// plain text are then left out with a warning. Failures that are not Keyway's problem details are left out too.
    /// </param>
    public static SchemaDescription Describe(Type type, bool onlyPlainHttp)
    {
        IGeneratedSchema schema = type.GetCustomAttributes().OfType<IGeneratedSchema>().Single();
        Dictionary<ActionInfo, HttpBinding> bindings = BindRemoteActions(schema);
        Dictionary<ActionInfo, MisplacedGuard> closed = FindClosedActions(schema);
        HashSet<ActionInfo> exported =
        [
            .. bindings.Keys.Except(closed.Keys).Where(action => !onlyPlainHttp || IsPlain(action)),
        ];

        var docs = new XmlDocs();
        var options = new ShapeOptions
        {
            IncludesAction = exported.Contains,
            IncludesFailure = failure => !onlyPlainHttp || failure.Response is null,
            SummaryOf = docs.SummaryOf,
            ReservedNames = TypeScriptReservedNames.ForAllTypes,
            ReservedEnumNames = TypeScriptReservedNames.ForEnums,
        };
        SchemaShapes shapes = SchemaShapes.Of(type, schema.Actions, schema.Contract, options);

        ActionDescription[] actions = [.. shapes.Actions.Select(DescribeAction)];
        IEnumerable<ActionInfo> notPlain = bindings.Keys.Except(exported).Except(closed.Keys);
        string[] warnings = Warnings(type, notPlain, closed, shapes.Undescribed);
        string? summary = docs.SummaryOf(type);
        return new SchemaDescription(type, summary, schema.Separator, schema.Contract, shapes, actions, warnings);

        bool IsPlain(ActionInfo action) => bindings[action].IsPlain && !action.ReturnsHttpResult();

        ActionDescription DescribeAction(ActionShapes actionShapes)
        {
            ActionInfo action = actionShapes.Action;
            Link[] links = [.. action.Links.Where(link => exported.Contains(link.Target))];
            return new ActionDescription(actionShapes, docs.SummaryOf(action.Declaration), bindings[action], links);
        }
    }

    private static Dictionary<ActionInfo, HttpBinding> BindRemoteActions(IGeneratedSchema schema)
    {
        Dictionary<ActionInfo, HttpBinding> bindings = [];
        foreach (ActionInfo action in schema.Actions.Where(action => action.IsServed))
        {
            bindings.Add(action, new HttpBinding(action, schema.Contract.Find(action.ContentType), schema.Contract));
        }

        return bindings;
    }

    /// <summary>The actions that the gate refuses to everybody, each with the guard that is the reason.</summary>
    private static Dictionary<ActionInfo, MisplacedGuard> FindClosedActions(IGeneratedSchema schema)
    {
        Dictionary<ActionInfo, MisplacedGuard> closed = [];
        foreach (ActionInfo action in schema.Actions.Where(action => action.IsServed))
        {
            if (MisplacedGuards.InsideValues(action, schema.Contract) is { } guard)
            {
                closed.Add(action, guard);
            }
        }

        return closed;
    }

    private static string[] Warnings(
        Type schema,
        IEnumerable<ActionInfo> notPlain,
        Dictionary<ActionInfo, MisplacedGuard> closed,
        IEnumerable<UndescribedType> undescribed
    )
    {
        var warnings = new SortedSet<string>(undescribed.Select(WarningFor), StringComparer.Ordinal);
        foreach (ActionInfo action in notPlain)
        {
            if (action.ReturnsHttpResult())
            {
                warnings.Add($"{action} is left out: it returns an IResult, whose response the client cannot know.");
                continue;
            }

            warnings.Add(
                $"{action} is left out: the client has no styles, cookies, other media types, trailing slashes "
                    + "or choices of status."
            );
        }

        foreach (var (action, guard) in closed)
        {
            warnings.Add($"{action} is left out: servers refuse it, because they cannot enforce {guard}.");
        }

        string docsFile = XmlDocs.FileOf(schema.Assembly);
        if (!File.Exists(docsFile))
        {
            warnings.Add(
                $"Descriptions are left out, because {Path.GetFileName(docsFile)} is not beside the assembly. "
                    + "Set GenerateDocumentationFile in its project."
            );
        }

        return [.. warnings];
    }

    private static string WarningFor(UndescribedType undescribed)
    {
        string reason = undescribed.Reason switch
        {
            UndescribedReason.NoMetadata => "the serializer has no metadata for it",
            UndescribedReason.OwnConverter => "it has a converter of its own",
            UndescribedReason.MessageOfOtherSchema => "it is a message of another schema",
            UndescribedReason.CollectionOfItself => "it is a collection of itself",
            _ => throw new UnreachableException(),
        };
        return $"{TypeNames.Of(undescribed.Type)}, in {undescribed.UsedIn}, is exported as unknown because {reason}.";
    }
}
