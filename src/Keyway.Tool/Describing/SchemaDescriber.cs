using System.Reflection;
using Keyway.CompilerServices;
using Keyway.Http;

namespace Keyway.Tool.Describing;

internal static class SchemaDescriber
{
    public static SchemaDescription Describe(Type type)
    {
        IGeneratedSchema schema = type.GetCustomAttributes().OfType<IGeneratedSchema>().Single();
        ActionInfo[] actions = [.. schema.Actions.Where(action => !action.IsInProcess)];
        var docs = new XmlDocs();
        var shapes = new ShapeReader(type, actions, schema.Contract, docs);

        // Results first, so that a type that goes both ways has its plain name there.
        Shape?[] results = [.. actions.Select(action => action.ResultType is null ? null : shapes.Of(action.ItemType ?? action.ResultType, ResultNullability(action), Way.Out, action.Name))];
        (FailureAttribute, Shape?)[][] failures = [.. actions.Select(action => action.Failures.Select(failure => (failure, failure.DetailsType is { } details ? shapes.Of(details, null, Way.Out, action.Name) : null)).ToArray())];
        ActionDescription[] described = [.. actions.Select((action, i) => new ActionDescription(
            action,
            docs.Summary(action.Declaration),
            action.ContentParameter is { } content ? shapes.Of(content.ParameterType, new NullabilityInfoContext().Create(content), Way.In, action.Name) : null,
            results[i],
            failures[i],
            new HttpBinding(action, new HttpRoute(action), action.ContentType is null ? null : shapes.InfoOf(action.ContentType)),
            [.. action.Links.Where(link => !link.Target.IsInProcess)]))];
        return new(type, docs.Summary(type), schema.Separator, schema.Contract, described, [.. shapes.Definitions.OrderBy(definition => definition.Name, StringComparer.Ordinal)], [.. shapes.Warnings]);
    }

    private static NullabilityInfo ResultNullability(ActionInfo action)
    {
        NullabilityInfo info = new NullabilityInfoContext().Create(action.Declaration.ReturnParameter);
        info = info.Type == action.ResultType ? info : info.GenericTypeArguments[0];
        return action.ItemType is null ? info : info.GenericTypeArguments[0];
    }
}
