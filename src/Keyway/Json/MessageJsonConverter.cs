using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using Keyway.CompilerServices;

namespace Keyway;

/// <summary>
/// Lets a message be a property of another serialized type. The default format needs no setup. To use another format,
/// add an instance to <see cref="JsonSerializerOptions.Converters"/>.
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
        if (format.HasOutsideName)
        {
            throw new ArgumentException(
                "A property has nowhere to keep a name that comes from outside.",
                nameof(format)
            );
        }

        _format = format;
    }

    /// <inheritdoc/>
    public override bool CanConvert(Type typeToConvert) => SchemaOf(typeToConvert) is not null;

    /// <inheritdoc/>
    public override JsonConverter? CreateConverter(Type typeToConvert, JsonSerializerOptions options)
    {
        if (SchemaOf(typeToConvert) is not { } schemaType)
        {
            return null;
        }

        // The generator puts one attribute with this interface on each schema. The attribute has the schema as a type
        // argument, so it can create the generic converter without reflection.
        IGeneratedSchema schema = schemaType.GetCustomAttributes().OfType<IGeneratedSchema>().Single();
        return schema.CreateConverter(_format, options);
    }

    /// <summary>Gives the schema that a type of message belongs to, or null if the type is no message.</summary>
    internal static Type? SchemaOf(Type? type)
    {
        for (Type? ancestor = type; ancestor is not null; ancestor = ancestor.BaseType)
        {
            if (ancestor.IsGenericType && ancestor.GetGenericTypeDefinition() == typeof(Message<>))
            {
                return ancestor.GenericTypeArguments[0];
            }
        }

        return null;
    }
}
