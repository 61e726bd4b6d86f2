namespace Keyway;

/// <summary>
/// Lets code that walks the serializer's metadata recognize an <see cref="OpenEnumJsonConverter{TEnum}"/>, without
/// knowing the enum's type.
/// </summary>
internal interface IOpenEnumConverter
{
    /// <summary>The well-known values, which the enum declares as static properties.</summary>
    string[] Known { get; }
}
