namespace Keyway;

/// <summary>The kind of converter that a type or a property names with <c>[JsonConverter]</c>.</summary>
internal enum NamedConverter
{
    /// <summary>No converter is named.</summary>
    None,

    /// <summary>The serializer's own converter that writes an enum as names.</summary>
    EnumNames,

    /// <summary>The serializer's own converter that writes an enum as numbers.</summary>
    EnumNumbers,

    /// <summary>A converter of which nothing is known, so the type tells nothing of the JSON.</summary>
    Other,
}
