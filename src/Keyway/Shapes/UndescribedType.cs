namespace Keyway.Shapes;

/// <summary>A use of a type whose shape cannot be worked out, and is given as <see cref="Shape.Unknown"/>.</summary>
/// <param name="Type">The type.</param>
/// <param name="UsedIn">The action or the member that uses it, such as <c>orders.get</c> or <c>Order.Id</c>.</param>
/// <param name="Reason">Why its shape is not known.</param>
internal sealed record UndescribedType(Type Type, string UsedIn, UndescribedReason Reason);

/// <summary>Why the shape of a type cannot be worked out.</summary>
internal enum UndescribedReason
{
    /// <summary>The serializer has no metadata for the type.</summary>
    NoMetadata,

    /// <summary>A user's converter writes the value, and may write anything.</summary>
    OwnConverter,

    /// <summary>The type is a message, but not of the schema that is being described.</summary>
    MessageOfOtherSchema,

    /// <summary>The type is a collection such as <c>class Tree : List&lt;Tree&gt;</c>, which never ends.</summary>
    CollectionOfItself,
}
