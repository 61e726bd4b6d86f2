using System.Collections.Concurrent;
using System.Text.Json;

namespace Keyway;

/// <summary>How a schema's content and results are read and written, and the limits on what is read.</summary>
public sealed class JsonSettings
{
    private const int LargestMessageSize = 1024 * 1024 * 1024;
    internal const int LargestDepth = 1000;

    private readonly ConcurrentDictionary<Type, JsonContract> _contracts = [];

    /// <summary>
    /// The options for content and results. They are copied. If none are given, those of the schema's
    /// <see cref="SchemaAttribute.JsonContext"/> apply. Names are then in camelCase, unless that context sets another
    /// naming policy.
    /// </summary>
    public JsonSerializerOptions? SerializerOptions { get; init; }

    /// <summary>
    /// Accepts a content or a result that omits a required member or constructor parameter, or has null for a
    /// non-nullable member. Your code then sees default values, nulls included. A number may stand in a string, as in
    /// <c>"0.75"</c>. A <see cref="DateTimeOffset"/> may also be in Unix seconds, or have a space in place of its T, as
    /// in <c>2000-01-01 12:00:00Z</c>.
    /// </summary>
    public bool Lenient { get; init; }

    /// <summary>
    /// The most bytes that one message may have. The default is 32 MiB, and the most allowed is 1 GiB.
    /// </summary>
    public int MaxMessageSize
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value, nameof(MaxMessageSize));
            ArgumentOutOfRangeException.ThrowIfGreaterThan(value, LargestMessageSize, nameof(MaxMessageSize));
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
            ArgumentOutOfRangeException.ThrowIfGreaterThan(value, LargestDepth, nameof(MaxDepth));
            field = value;
        }
    } = 64;

    internal static JsonSettings Default { get; } = new();

    /// <summary>
    /// Gives the contract of a schema: the serializer options that result from these settings and from the schema's own
    /// attribute. The contract is cached, because its metadata is costly and every connection asks for it.
    /// </summary>
    internal JsonContract ContractOf<TSchema>()
        where TSchema : ISchema<TSchema> =>
        _contracts.GetOrAdd(typeof(TSchema), static (_, settings) => settings.CreateContract<TSchema>(), this);

    private JsonContract CreateContract<TSchema>()
        where TSchema : ISchema<TSchema> =>
        new(typeof(TSchema), JsonContract.ContextOf<TSchema>(), SerializerOptions, Lenient, MaxDepth);
}
