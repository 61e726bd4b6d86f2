using System.Collections.Concurrent;
using System.Text.Json;

namespace Keyway;

/// <summary>How a schema's content and results are read and written, and the limits on what is read.</summary>
public sealed class JsonSettings
{
    private readonly ConcurrentDictionary<Type, JsonContract> _contracts = [];

    /// <summary>
    /// The options for content and results. They are copied. If none are given, those of the schema's
    /// <see cref="SchemaAttribute.JsonContext"/> apply, with names in camelCase unless it sets another policy.
    /// </summary>
    public JsonSerializerOptions? SerializerOptions { get; init; }

    /// <summary>
    /// Accepts content that omits a required member or constructor parameter, or has null for a non-nullable member,
    /// and such results too. Your code then sees default values, nulls included. A time may also be in Unix seconds, or have a space for its T.
    /// </summary>
    public bool Lenient { get; init; }

    /// <summary>The most bytes that one message may have. The default is 32 MiB, and the most allowed is 1 GiB.</summary>
    public int MaxMessageSize
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value, nameof(MaxMessageSize));
            ArgumentOutOfRangeException.ThrowIfGreaterThan(value, 1 << 30, nameof(MaxMessageSize));
            field = value;
        }
    } = 32 * 1024 * 1024;

    /// <summary>
    /// How deeply objects and arrays may nest in one message, the message itself included. The default is 64.
    /// The serializer recurses for each level, so the most allowed is 1,000.
    /// </summary>
    public int MaxDepth
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value, nameof(MaxDepth));
            ArgumentOutOfRangeException.ThrowIfGreaterThan(value, 1000, nameof(MaxDepth));
            field = value;
        }
    } = 64;

    internal static JsonSettings Default { get; } = new();

    /// <summary>Kept, because the serializer's metadata is costly and every connection asks for it.</summary>
    internal JsonContract ContractOf<TSchema>()
        where TSchema : ISchema<TSchema> =>
        _contracts.GetOrAdd(
            typeof(TSchema),
            static (schema, settings) =>
                new(
                    schema,
                    JsonContract.ContextOf<TSchema>(),
                    settings.SerializerOptions,
                    settings.Lenient,
                    settings.MaxDepth
                ),
            this
        );
}
