using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Keyway.CompilerServices;

/// <summary>Converts <see cref="Optional{T}"/>. It is public so that a serializer context can name it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class OptionalJsonConverter : JsonConverterFactory
{
    /// <inheritdoc/>
    public override bool CanConvert(Type typeToConvert) => typeof(IOptional).IsAssignableFrom(typeToConvert);

    /// <inheritdoc/>
    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2067",
        Justification = "A struct needs no constructor. Asking an instance avoids making a generic type at run time."
    )]
    public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options)
    {
        // Only Optional<T> itself knows its T. So a default instance is made, and is asked for the converter.
        var absent = (IOptional)RuntimeHelpers.GetUninitializedObject(typeToConvert);
        return absent.CreateConverter();
    }
}
