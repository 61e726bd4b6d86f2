namespace Keyway;

/// <summary>
/// Lets code that walks the serializer's metadata recognize a <see cref="UnionJsonConverter{TUnion}"/> and list its
/// cases, without knowing the union's type.
/// </summary>
internal interface IUnionConverter
{
    UnionCase[] Cases { get; }
}
