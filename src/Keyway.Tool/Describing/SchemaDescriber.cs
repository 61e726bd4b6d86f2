using System.Reflection;
using Keyway.CompilerServices;
using Keyway.Http;

namespace Keyway.Tool.Describing;

internal static class SchemaDescriber
{
    /// <param name="type">The schema.</param>
    /// <param name="onlyPlain">Leaves out, with a warning, the actions whose requests or replies are more than JSON and plain text.</param>
    public static SchemaDescription Describe(Type type, bool onlyPlain)
    {
        IGeneratedSchema schema = type.GetCustomAttributes().OfType<IGeneratedSchema>().Single();
        Dictionary<ActionInfo, HttpBinding> bindings = schema
            .Actions.Where(action => !action.IsInProcess)
            .ToDictionary(
                action => action,
                action => new HttpBinding(action, schema.Contract.Find(action.ContentType), schema.Contract)
            );
        ActionInfo[] actions = [.. bindings.Keys.Where(action => !onlyPlain || bindings[action].IsPlain)];
        var docs = new XmlDocs();
        var shapes = new ShapeReader(type, actions, schema.Contract, docs);
        shapes.Warnings.UnionWith(
            bindings
                .Keys.Except(actions)
                .Select(action =>
                    $"{action} is left out: the client has no styles, cookies, other media types, trailing slashes or choices of status."
                )
        );
        if (!File.Exists(XmlDocs.FileOf(type.Assembly)))
        {
            shapes.Warnings.Add(
                $"Descriptions are left out, because {Path.GetFileName(XmlDocs.FileOf(type.Assembly))} is not beside the assembly. Set GenerateDocumentationFile in its project."
            );
        }

        // Results first, so that a type that goes both ways has its plain name there.
        Shape?[] results =
        [
            .. actions.Select(action =>
                action.ResultType is null
                    ? null
                    : shapes.Of(
                        action.ItemType ?? action.ResultType,
                        Nulls.Of(ResultNullability(action)),
                        Way.Out,
                        action.Name
                    )
            ),
        ];
        (FailureAttribute, Shape?)[][] failures =
        [
            .. actions.Select(action =>
                action
                    .Failures.Where(failure => !onlyPlain || failure.Response is null)
                    .Select(failure =>
                        (
                            failure,
                            failure.DetailsType is { } details ? shapes.Of(details, null, Way.Out, action.Name) : null
                        )
                    )
                    .ToArray()
            ),
        ];
        ActionDescription[] described =
        [
            .. actions.Select(
                (action, i) =>
                    new ActionDescription(
                        action,
                        docs.Summary(action.Declaration),
                        action.ContentParameter is { } content
                            ? shapes.Of(
                                content.ParameterType,
                                Nulls.Of(new NullabilityInfoContext().Create(content)),
                                Way.In,
                                action.Name
                            )
                            : null,
                        results[i],
                        failures[i],
                        bindings[action],
                        [.. action.Links.Where(link => actions.Contains(link.Target))]
                    )
            ),
        ];
        return new(
            type,
            docs.Summary(type),
            schema.Separator,
            schema.Contract,
            described,
            [.. shapes.Definitions.OrderBy(definition => definition.Name, StringComparer.Ordinal)],
            [.. shapes.Warnings]
        );
    }

    private static NullabilityInfo ResultNullability(ActionInfo action)
    {
        NullabilityInfo info = new NullabilityInfoContext().Create(action.Declaration.ReturnParameter);
        info = info.Type == action.ResultType ? info : info.GenericTypeArguments[0];
        return action.ItemType is null ? info : info.GenericTypeArguments[0];
    }
}
