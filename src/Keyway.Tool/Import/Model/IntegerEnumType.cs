namespace Keyway.Tool.Import;

/// <summary>Whole numbers that the document has names for. They are written as a C# enum.</summary>
internal sealed class IntegerEnumType(BuiltinType underlying, NamedInteger[] members, TransferMode mode)
    : DeclaredType(mode)
{
    /// <summary>Either <c>int</c> or <c>long</c>.</summary>
    public BuiltinType Underlying => underlying;

    public NamedInteger[] Members => members;

    public bool IsFlags { get; init; }

    public override bool IsValueType => true;
}

/// <summary>A member of an <see cref="IntegerEnumType"/>, with its name as the document spells it.</summary>
internal readonly record struct NamedInteger(string Name, long Value);
