using System.Text.Json.Nodes;

namespace Keyway.Shapes;

/// <summary>
/// What a value looks like on the wire, in no particular notation. For example, <c>int?[]</c> is a <see cref="List"/>
/// of a <see cref="Nullable"/> of a <see cref="Scalar"/>. <see cref="SchemaShapes"/> works the shapes out once, and
/// each notation, such as JSON Schema or TypeScript, only writes them down.
/// </summary>
internal abstract record Shape
{
    /// <summary>Any JSON value.</summary>
    public sealed record Unknown : Shape;

    /// <summary>A string, a number or a boolean.</summary>
    /// <param name="Kind">Which of those it is.</param>
    /// <param name="Format">A narrower form as JSON Schema or OpenAPI names it, such as <c>int32</c>.</param>
    public sealed record Scalar(ScalarKind Kind, string? Format = null) : Shape;

    /// <summary>Exactly one string or whole number.</summary>
    public sealed record Literal(JsonNode Value) : Shape;

    /// <summary>A C# enum.</summary>
    /// <param name="Serialized">What the serializer writes: an integer, a string, or a union of the names.</param>
    /// <param name="Info">The enum's members.</param>
    public sealed record Enum(Shape Serialized, EnumInfo Info) : Shape;

    /// <summary>A value of another shape, or null.</summary>
    public sealed record Nullable(Shape Value) : Shape;

    /// <summary>An array whose items all have one shape.</summary>
    public sealed record List(Shape Item) : Shape;

    /// <summary>A dictionary: an object whose values all have one shape.</summary>
    /// <param name="Value">The shape of each value.</param>
    /// <param name="Keys">The only keys that may occur, or null if any key may.</param>
    public sealed record Map(Shape Value, string[]? Keys) : Shape;

    /// <summary>An object with known fields.</summary>
    public sealed record Object(ObjectField[] Fields) : Shape;

    /// <summary>A value of any one of several shapes.</summary>
    public sealed record Union(Shape[] Cases) : Shape;

    /// <summary>A reference to a shape that has a name, and is written down only once.</summary>
    public sealed record Reference(ShapeDefinition Definition) : Shape;

    /// <summary>A message that is carried inside a value, and that may be for any of these actions.</summary>
    public sealed record Message(ActionInfo[] Actions) : Shape;
}

/// <summary>The kinds of JSON value that hold no other value, apart from null.</summary>
internal enum ScalarKind
{
    String,
    Integer,
    Number,
    Boolean,
}
