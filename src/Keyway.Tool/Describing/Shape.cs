using System.Text.Json.Nodes;
using Keyway.Http;

namespace Keyway.Tool.Describing;

/// <summary>What a JSON value may be. Each format spells the same shapes.</summary>
internal abstract record Shape
{
    public sealed record Unknown : Shape;

    /// <summary>A string, integer, number or boolean, in JSON Schema's words.</summary>
    public sealed record Scalar(string Type, string? Format = null) : Shape;

    public sealed record Literal(JsonNode Value) : Shape;

    /// <summary>An enum's members, beside the shape that the serializer gives it: a number, a string or the union of its names.</summary>
    public sealed record Enum(Shape Plain, EnumInfo Info) : Shape;

    public sealed record Nullable(Shape Value) : Shape;

    public sealed record List(Shape Item) : Shape;

    /// <summary>An object with any keys, or any of the given ones.</summary>
    public sealed record Map(Shape Value, string[]? Keys) : Shape;

    public sealed record Object(Member[] Members) : Shape;

    public sealed record Union(Shape[] Cases) : Shape;

    public sealed record Named(Definition Definition) : Shape;

    /// <summary>A message of the exported schema, of one of these actions.</summary>
    public sealed record Message(ActionInfo[] Actions) : Shape;
}

/// <summary>A field of an object, with the attributes of its declaration.</summary>
internal sealed record Member(
    string Name,
    Shape Shape,
    bool IsRequired,
    string? Summary = null,
    object[]? Attributes = null
);

/// <summary>A shape with a name. Its body is set after it is made, because it may refer to itself.</summary>
internal sealed class Definition(string name, string? summary)
{
    public string Name => name;

    public string? Summary => summary;

    public Shape Body { get; set; } = new Shape.Unknown();
}

/// <summary>An action, with its content and its result or its stream's item, each null if there is none.</summary>
internal sealed record ActionDescription(
    ActionInfo Info,
    string? Summary,
    Shape? Content,
    Shape? Result,
    (FailureAttribute Declared, Shape? Details)[] Failures,
    HttpBinding Http,
    Link[] Links
);

/// <summary>All of a schema that remote callers can reach.</summary>
internal sealed record SchemaDescription(
    Type Type,
    string? Summary,
    string Separator,
    JsonContract Contract,
    ActionDescription[] Actions,
    Definition[] Definitions,
    string[] Warnings
);
