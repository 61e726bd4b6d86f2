using Keyway.Shapes;

namespace Keyway.Tool.Describing;

/// <summary>
/// All that an export says about a schema. <see cref="SchemaDescriber"/> makes it, and the writer of each format reads
/// nothing else.
/// </summary>
/// <param name="Type">The schema class.</param>
/// <param name="Summary">The summary from that class's XML docs.</param>
/// <param name="Separator">The text between the path and the method in an action's name.</param>
/// <param name="Contract">The serializer's metadata.</param>
/// <param name="Shapes">What the schema's types look like on the wire.</param>
/// <param name="Actions">The actions that are exported.</param>
/// <param name="Warnings">What the export leaves out, in sentences for the user.</param>
internal sealed record SchemaDescription(
    Type Type,
    string? Summary,
    string Separator,
    JsonContract Contract,
    SchemaShapes Shapes,
    ActionDescription[] Actions,
    string[] Warnings
);
