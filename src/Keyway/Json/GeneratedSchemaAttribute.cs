using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Keyway.CompilerServices;

/// <summary>
/// The generator puts this attribute on each schema. It leads from the schema's <see cref="Type"/> to code that is
/// generic over the schema, without making a generic type at run time.
/// </summary>
/// <typeparam name="TSchema">The schema.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class GeneratedSchemaAttribute<TSchema> : Attribute, IGeneratedSchema
    where TSchema : ISchema<TSchema>
{
    string IGeneratedSchema.Separator => SchemaInfo<TSchema>.Instance.Separator;

    IReadOnlyList<ActionInfo> IGeneratedSchema.Actions => SchemaInfo<TSchema>.Instance.Actions;

    JsonContract IGeneratedSchema.ContractUnder(JsonSettings settings) => settings.ContractOf<TSchema>();

    JsonConverter IGeneratedSchema.CreateConverter(MessageFormat format, JsonSerializerOptions options) =>
        new EmbeddedMessageConverter<TSchema>(format, options);
}
