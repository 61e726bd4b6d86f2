namespace Keyway.Shapes;

/// <summary>One field of a <see cref="Shape.Object"/>.</summary>
/// <param name="Name">The field's name in JSON.</param>
/// <param name="Shape">The shape of its value.</param>
/// <param name="IsRequired">Whether the field is always present. Its value may still be null.</param>
internal sealed record ObjectField(string Name, Shape Shape, bool IsRequired)
{
    /// <summary>The text that documents the field, if there is any.</summary>
    public string? Summary { get; init; }

    /// <summary>The attributes on the field's declaration, such as [Range] or [Obsolete].</summary>
    public object[] Attributes { get; init; } = [];

    public bool IsObsolete => Attributes.OfType<ObsoleteAttribute>().Any();
}
