namespace Keyway;

/// <summary>
/// Lets code that walks the serializer's metadata recognize the converter of an <see cref="Optional{T}"/>, and see
/// through it.
/// </summary>
internal interface IOptionalConverter
{
    /// <summary>The type of the value that the optional holds.</summary>
    Type ValueType { get; }
}
