using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Keyway.CompilerServices;

/// <summary>Leads from a schema's <see cref="Type"/> to code that is generic over it, without making a type at run time.</summary>
/// <typeparam name="TSchema">The schema.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class GeneratedSchemaAttribute<TSchema> : Attribute, IGeneratedSchema
    where TSchema : ISchema<TSchema>
{
    JsonConverter IGeneratedSchema.CreateConverter(MessageFormat format, JsonSerializerOptions options) =>
        new EmbeddedMessageConverter<TSchema>(format, options);
}

internal interface IGeneratedSchema
{
    JsonConverter CreateConverter(MessageFormat format, JsonSerializerOptions options);
}
