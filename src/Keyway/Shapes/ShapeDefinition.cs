namespace Keyway.Shapes;

/// <summary>
/// A shape with a name, to which each <see cref="Shape.Reference"/> points. Objects, unions and enums get one.
/// </summary>
internal sealed class ShapeDefinition(string name, string? summary)
{
    /// <summary>An ASCII identifier that no other definition of the same <see cref="SchemaShapes"/> has.</summary>
    public string Name => name;

    /// <summary>The text that documents the type, if there is any.</summary>
    public string? Summary => summary;

    /// <summary>The shape itself. It is set after the definition is made, because it may refer back to it.</summary>
    public Shape Body { get; set; } = new Shape.Unknown();
}
