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
    string IGeneratedSchema.Separator => SchemaInfo<TSchema>.Instance.Separator;

    IReadOnlyList<ActionInfo> IGeneratedSchema.Actions => SchemaInfo<TSchema>.Instance.Actions;

    JsonContract IGeneratedSchema.Contract => JsonSettings.Default.ContractOf<TSchema>();

    JsonConverter IGeneratedSchema.CreateConverter(MessageFormat format, JsonSerializerOptions options) =>
        new EmbeddedMessageConverter<TSchema>(format, options);
}

internal interface IGeneratedSchema
{
    string Separator { get; }

    IReadOnlyList<ActionInfo> Actions { get; }

    JsonContract Contract { get; }

    JsonConverter CreateConverter(MessageFormat format, JsonSerializerOptions options);
}
