namespace Keyway.Tool.Import;

/// <summary>A string with a list of known values. It is written as an open enum, which holds any string.</summary>
internal sealed class StringEnumType(string[] values, TransferMode mode) : DeclaredType(mode)
{
    public string[] Values => values;

    public override bool IsValueType => true;
}
