using System.Reflection;

namespace Keyway.Shapes;

/// <summary>
/// What the contents, results and failure details of a schema look like on the wire. This is the entry point of the
/// folder:
/// <code>
/// SchemaShapes shapes = SchemaShapes.Of&lt;Shop&gt;(settings);
/// Shape order = shapes[Shop.Orders.Get].Result!;
/// JsonObject document = new JsonSchemaWriter(shapes).WriteDocument(order);
/// </code>
/// Nothing else in the library uses this folder, so it is trimmed away from an application that never asks.
/// </summary>
internal sealed class SchemaShapes
{
    private readonly Dictionary<ActionInfo, ActionShapes> _byAction;

    private SchemaShapes(ActionInfo[] actions, ShapeReader reader, ShapeOptions options)
    {
        // The first use of a type gets its plain name. Results and failures are read before contents. So if a type is
        // written differently from how it is read, it is named Order in a result and OrderInput in a content.
        Shape?[] results = [.. actions.Select(action => ReadResult(action, reader))];
        FailureShape[][] failures = [.. actions.Select(action => ReadFailures(action, reader, options))];
        Shape?[] contents = [.. actions.Select(action => ReadContent(action, reader))];

        Actions = [.. actions.Select((action, i) => new ActionShapes(action, contents[i], results[i], failures[i]))];
        Definitions = [.. reader.Definitions.OrderBy(definition => definition.Name, StringComparer.Ordinal)];
        Undescribed = [.. reader.Undescribed.Distinct()];
        _byAction = Actions.ToDictionary(shapes => shapes.Action);
    }

    /// <summary>The actions that are described, in the schema's order.</summary>
    public IReadOnlyList<ActionShapes> Actions { get; }

    /// <summary>Every named shape that the actions use at any depth, ordered by name.</summary>
    public IReadOnlyList<ShapeDefinition> Definitions { get; }

    /// <summary>
    /// The uses of types whose shape could not be worked out. A type that is meant to hold any JSON, such as
    /// <c>JsonElement</c>, is not listed.
    /// </summary>
    public IReadOnlyList<UndescribedType> Undescribed { get; }

    /// <summary>The shapes of one of the <see cref="Actions"/>.</summary>
    public ActionShapes this[ActionInfo action] => _byAction[action];

    /// <summary>Works out the shapes that a schema has under the given settings. The answer is not cached.</summary>
    public static SchemaShapes Of<TSchema>(JsonSettings settings, ShapeOptions? options = null)
        where TSchema : ISchema<TSchema>
    {
        IReadOnlyList<ActionInfo> actions = SchemaInfo<TSchema>.Instance.Actions;
        return Of(typeof(TSchema), actions, settings.ContractOf<TSchema>(), options ?? new ShapeOptions());
    }

    /// <summary>Does the same for code that has the schema only as a <see cref="Type"/>.</summary>
    public static SchemaShapes Of(
        Type schema,
        IEnumerable<ActionInfo> actions,
        JsonContract contract,
        ShapeOptions options
    )
    {
        ActionInfo[] included = [.. actions.Where(action => action.IsServed && options.IncludesAction(action))];
        return new SchemaShapes(included, new ShapeReader(schema, included, contract, options), options);
    }

    private static Shape? ReadContent(ActionInfo action, ShapeReader reader)
    {
        if (action.HasParameterList)
        {
            return reader.Read(action.ContentType!, nullability: null, WireDirection.Incoming, action.Name);
        }

        if (action.ContentParameter is not { } parameter)
        {
            return null;
        }

        NullabilityTree nullability = NullabilityTree.Of(new NullabilityInfoContext().Create(parameter));
        return reader.Read(parameter.ParameterType, nullability, WireDirection.Incoming, action.Name);
    }

    private static Shape? ReadResult(ActionInfo action, ShapeReader reader)
    {
        if (action.ResultType is null)
        {
            return null;
        }

        // An IResult writes whatever it likes. Its own properties say nothing of that.
        if (action.ReturnsHttpResult())
        {
            return new Shape.Unknown();
        }

        // The annotations are those of the whole return type. They are unwrapped to those of the value: the T of a
        // Task<T> or a ValueTask<T>, and the T of a stream's IAsyncEnumerable<T>.
        NullabilityInfo nullability = new NullabilityInfoContext().Create(action.Declaration.ReturnParameter);
        bool returnsTask = nullability.Type != action.ResultType;
        if (returnsTask)
        {
            nullability = nullability.GenericTypeArguments[0];
        }

        bool isStream = action.ItemType is not null;
        if (isStream)
        {
            nullability = nullability.GenericTypeArguments[0];
        }

        Type type = action.ItemType ?? action.ResultType;
        return reader.Read(type, NullabilityTree.Of(nullability), WireDirection.Outgoing, action.Name);
    }

    private static FailureShape[] ReadFailures(ActionInfo action, ShapeReader reader, ShapeOptions options)
    {
        List<FailureShape> failures = [];
        foreach (FailureAttribute failure in action.Failures.Where(options.IncludesFailure))
        {
            Shape? details = failure.DetailsType is { } type
                ? reader.Read(type, nullability: null, WireDirection.Outgoing, action.Name)
                : null;
            failures.Add(new FailureShape(failure, details));
        }

        return [.. failures];
    }
}
