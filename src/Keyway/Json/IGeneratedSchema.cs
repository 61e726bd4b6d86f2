using System.Text.Json;
using System.Text.Json.Serialization;

namespace Keyway.CompilerServices;

/// <summary>
/// A schema, for code that has only its <see cref="Type"/>. Such code finds this interface among the type's attributes,
/// where the generator has put a <see cref="GeneratedSchemaAttribute{TSchema}"/>.
/// </summary>
internal interface IGeneratedSchema
{
    /// <summary>The text between the path and the method in an action's name.</summary>
    string Separator { get; }

    IReadOnlyList<ActionInfo> Actions { get; }

    /// <summary>The serializer options and metadata that the schema has under the default settings.</summary>
    JsonContract Contract => ContractUnder(JsonSettings.Default);

    JsonContract ContractUnder(JsonSettings settings);

    /// <summary>Creates the converter for a message of the schema that stands inside another value.</summary>
    JsonConverter CreateConverter(MessageFormat format, JsonSerializerOptions options);
}
