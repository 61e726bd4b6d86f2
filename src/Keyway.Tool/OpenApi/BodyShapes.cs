using Keyway.Http;
using Keyway.Shapes;

namespace Keyway.Tool.OpenApi;

/// <summary>
/// Takes shapes apart for HTTP. A shape describes a content or a result as one JSON value. Over HTTP, its fields may
/// travel in different places, and a file may travel as its bytes.
/// </summary>
internal static class BodyShapes
{
    /// <summary>The fields of an object, even if it is named or nullable. Any other shape has none.</summary>
    public static ObjectField[] FieldsOf(Shape? shape) =>
        shape switch
        {
            Shape.Nullable nullable => FieldsOf(nullable.Value),
            Shape.Reference reference => FieldsOf(reference.Definition.Body),
            Shape.Object objectShape => objectShape.Fields,
            _ => [],
        };

    public static ObjectField? FindField(Shape? shape, string name) =>
        Array.Find(FieldsOf(shape), field => field.Name == name);

    public static Shape WithoutNull(Shape shape) => shape is Shape.Nullable nullable ? nullable.Value : shape;

    /// <summary>
    /// The shape that a value has as a body of the given format. In JSON a <see cref="FileData"/> is an object, but as
    /// a whole body or a part of a multipart body it is its bytes.
    /// </summary>
    public static Shape InFormat(Shape shape, BodyFormat format)
    {
        if (format.Kind is not (BodyKind.File or BodyKind.StreamedFile or BodyKind.Multipart))
        {
            return shape;
        }

        // Either the value is the file itself, or it is a form whose fields may be files.
        ObjectField[] parts = FieldsOf(shape);
        if (IsFile(WithoutNull(shape)) || parts.Length == 0)
        {
            return WithFilesAsBytes(shape);
        }

        return new Shape.Object([.. parts.Select(part => part with { Shape = WithFilesAsBytes(part.Shape) })]);
    }

    // This also drops null, because a file or a multipart body cannot hold one. A null part is left out.
    private static Shape WithFilesAsBytes(Shape shape) =>
        shape switch
        {
            Shape.Nullable nullable => WithFilesAsBytes(nullable.Value),
            Shape.List list => new Shape.List(WithFilesAsBytes(list.Item)),
            _ when IsFile(shape) => new Shape.Scalar(ScalarKind.String, "binary"),
            _ => shape,
        };

    // A shape does not know its C# type, so a file is known by the name of its definition. A type that is received in
    // another shape than it is sent has a second definition, whose name ends in "Input".
    private static bool IsFile(Shape shape) =>
        shape is Shape.Reference { Definition.Name: nameof(FileData) or nameof(FileData) + "Input" };
}
