using System.Text.Json.Serialization;

namespace Keyway;

/// <summary>An <see cref="Optional{T}"/>, for code that does not know the type of its value.</summary>
internal interface IOptional
{
    /// <summary>Gives the value, and tells whether it is present.</summary>
    bool TryGet(out object? value);

    /// <summary>Creates the converter for optionals of this type.</summary>
    JsonConverter CreateConverter();
}
