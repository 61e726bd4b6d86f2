namespace Keyway.Shapes;

/// <summary>The shapes of all that travels in the calls of one action.</summary>
/// <param name="Action">The action.</param>
/// <param name="Content">The content as a caller sends it, or null if the action takes none.</param>
/// <param name="Result">The result, or one item if the result is a stream. Null if the action returns nothing.</param>
/// <param name="Failures">The failures that the action declares.</param>
internal sealed record ActionShapes(ActionInfo Action, Shape? Content, Shape? Result, FailureShape[] Failures)
{
    /// <summary>
    /// The content as the field of a message, or null if the action takes none. Unlike <see cref="Content"/>, the field
    /// has the attributes of the method's parameter, such as the [Range] in <c>Get([Range(1, 9)] int id)</c>.
    /// </summary>
    public ObjectField? ContentField()
    {
        if (Content is null)
        {
            return null;
        }

        return new ObjectField("content", Content, IsRequired: !Action.IsContentOptional)
        {
            Attributes = Action.ContentParameter?.GetCustomAttributes(inherit: true) ?? [],
        };
    }
}

/// <summary>A failure that an action declares.</summary>
/// <param name="Declared">The attribute that declares it.</param>
/// <param name="Details">The shape of its details, or null if it has none.</param>
internal sealed record FailureShape(FailureAttribute Declared, Shape? Details);
