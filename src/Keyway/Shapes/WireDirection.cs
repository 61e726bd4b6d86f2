namespace Keyway.Shapes;

/// <summary>
/// Which way a value travels, as the handler sees it. A type can have a different shape in each direction: a caller may
/// leave out a property that has a default, but the same property is always there in a result.
/// </summary>
internal enum WireDirection
{
    /// <summary>A content, which the serializer reads.</summary>
    Incoming,

    /// <summary>A result or a failure's details, which the serializer writes.</summary>
    Outgoing,
}
