namespace Keyway;

/// <summary>
/// A string with well-known values, which keeps any other value that arrives. Implement it with a record struct that
/// has the known values as static properties, and give that struct <see cref="OpenEnumJsonConverter{TEnum}"/>.
/// </summary>
public interface IOpenEnumValue
{
    /// <summary>The value as it travels.</summary>
    string Value { get; init; }
}
