using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using Keyway.CompilerServices;

namespace Keyway;

/// <summary>
/// Lets a message be a property of another serialized type. It applies by itself, in the default format;
/// add one to <see cref="JsonSerializerOptions.Converters"/> only to choose another.
/// </summary>
public sealed class MessageJsonConverter : JsonConverterFactory
{
    private readonly MessageFormat _format;

    /// <summary>Creates a converter for <see cref="MessageFormat.Default"/>.</summary>
    public MessageJsonConverter()
        : this(MessageFormat.Default) { }

    /// <summary>Creates a converter for a format that has the name in the message.</summary>
    /// <param name="format">Where the name and the content stand.</param>
    public MessageJsonConverter(MessageFormat format)
    {
        ArgumentNullException.ThrowIfNull(format);
        _format = format.HasOutsideName
            ? throw new ArgumentException(
                "A property has nowhere to keep a name that comes from outside.",
                nameof(format)
            )
            : format;
    }

    /// <inheritdoc/>
    public override bool CanConvert(Type typeToConvert) => SchemaOf(typeToConvert) is not null;

    /// <inheritdoc/>
    public override JsonConverter? CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
        SchemaOf(typeToConvert)
            ?.GetCustomAttributes()
            .OfType<IGeneratedSchema>()
            .Single()
            .CreateConverter(_format, options);

    internal static Type? SchemaOf(Type? type) =>
        type is null ? null
        : type.IsGenericType && type.GetGenericTypeDefinition() == typeof(Message<>) ? type.GenericTypeArguments[0]
        : SchemaOf(type.BaseType);
}
