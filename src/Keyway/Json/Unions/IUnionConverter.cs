namespace Keyway;

/// <summary>
/// Lets code that walks the serializer's metadata recognize the converter of a union, ours or C#'s, and list its
/// cases, without knowing the union's type.
/// </summary>
internal interface IUnionConverter
{
    UnionCase[] Cases { get; }
}
