namespace Keyway.Tool.Import;

/// <summary>A property of a <see cref="RecordType"/>.</summary>
/// <param name="WireName">The name in the document.</param>
/// <param name="Use">The type, which is nullable only if the document allows null.</param>
/// <param name="IsRequired">Whether the field is always there.</param>
internal sealed record RecordField(string WireName, TypeUse Use, bool IsRequired)
{
    /// <summary>The name in C#, which is empty until <see cref="MemberNamer"/> has chosen it.</summary>
    public string Name { get; set; } = "";

    public string? Docs { get; init; }

    public bool IsDeprecated { get; init; }

    /// <summary>The value of a required string that can have only one value.</summary>
    public string? Constant { get; init; }

    /// <summary>The only values that the document allows, apart from null, if it lists them.</summary>
    public JsonScalar[]? ListedValues { get; init; }

    /// <summary>
    /// The value that a required field starts with: a constant that is no string, or the tag of a union's case.
    /// </summary>
    public JsonScalar? Preset { get; set; }

    /// <summary>
    /// Whether leaving the field out differs from sending null. The property is then an <c>Optional&lt;T&gt;</c>, which
    /// tells the two apart.
    /// </summary>
    public bool KeepsAbsence { get; set; }

    /// <summary>The validation attributes.</summary>
    public Constraint[] Constraints { get; set; } = [];

    /// <summary>Whether the field's number, or each number in its collection, may also stand in a string.</summary>
    public bool MayBeQuoted { get; init; }

    /// <summary>The field's part in an HTTP request or response. A property of a JSON object has none.</summary>
    public FieldBinding? Binding { get; init; }

    /// <summary>Where the field goes, if it is a part of a request.</summary>
    public RequestLocation? Location => (Binding as RequestBinding)?.Location;

    /// <summary>Whether the field is a plain <c>bool</c> that stands for a response with no body.</summary>
    public bool IsFlag => Binding is ResponseBinding { HasBody: false };

    /// <summary>Whether the C# property is nullable, because the value may be JSON's null or may be left out.</summary>
    public bool MayBeNull => Use.IsNullable || (!IsRequired && !IsFlag);
}
