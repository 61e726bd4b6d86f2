using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Keyway.JsonRpc;

/// <summary>
/// Turns the JSON object of a content that is marked [PositionalParams] into an array of its values. It is the reverse
/// of <see cref="PositionalParams"/>. The serializer writes the object first, so each value keeps its own converter.
/// </summary>
internal sealed class PositionalParamsWriter
{
    private readonly ActionInfo _action;
    private readonly Position[] _positions;

    /// <exception cref="InvalidOperationException">Some of the content would be lost.</exception>
    public PositionalParamsWriter(ActionInfo action, JsonTypeInfo content)
    {
        JsonPropertyInfo[] properties = ParamPositions.Of(action, content);
        ThrowIfDataWouldBeLost(action, content, properties);
        _action = action;
        _positions = [.. properties.Select(property => new Position(property, content))];
    }

    public byte[] ToArray(ReadOnlyMemory<byte> content)
    {
        ReadOnlyMemory<byte>[] values = FindValues(content);
        int count = values.Length;
        while (count > 0 && _positions[count - 1].MayBeLeftOut(values[count - 1].Span))
        {
            count--;
        }

        using var array = PooledBuffer.Take();
        array.Append("["u8);
        for (int i = 0; i < count; i++)
        {
            array.Append(i == 0 ? ""u8 : ","u8);
            array.Append(values[i].IsEmpty ? StandInFor(_positions[i]) : values[i].Span);
        }

        array.Append("]"u8);
        return array.Span.ToArray();
    }

    private static void ThrowIfDataWouldBeLost(ActionInfo action, JsonTypeInfo content, JsonPropertyInfo[] positional)
    {
        string problem = $"{action} is sent with [PositionalParams], but {TypeNames.Of(content.Type)}";
        if (content.PolymorphismOptions is not null)
        {
            throw new InvalidOperationException($"{problem} has derived types, which an array cannot tell apart.");
        }

        JsonPropertyInfo? lost = content
            .Properties.Except(positional)
            .FirstOrDefault(property => JsonMembers.RoundTrips(property) || property.IsExtensionData);
        if (lost is not null)
        {
            throw new InvalidOperationException(
                $"{problem}.{JsonMembers.NameOf(lost)} has no position. Make it a parameter of the constructor."
            );
        }
    }

    /// <summary>Gives the JSON for each position, or empty bytes where the serializer left the member out.</summary>
    private ReadOnlyMemory<byte>[] FindValues(ReadOnlyMemory<byte> content)
    {
        var values = new ReadOnlyMemory<byte>[_positions.Length];
        var reader = new Utf8JsonReader(content.Span, RawJson.AnyDepth);
        reader.Read();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            int index = IndexOfName(ref reader);
            Range value = RawJson.ReadNextValue(ref reader);
            if (index >= 0)
            {
                values[index] = content[value];
            }
        }

        return values;
    }

    private int IndexOfName(ref Utf8JsonReader reader)
    {
        for (int i = 0; i < _positions.Length; i++)
        {
            if (reader.ValueTextEquals(_positions[i].Property.Name))
            {
                return i;
            }
        }

        return -1;
    }

    private byte[] StandInFor(Position position)
    {
        if (position.IsOptionalType)
        {
            throw new InvalidOperationException(
                $"{_action} is sent with [PositionalParams], so {JsonMembers.NameOf(position.Property)} cannot be "
                    + "absent while a later value is sent. Give it a value."
            );
        }

        return position.DefaultJson;
    }

    private sealed class Position(JsonPropertyInfo property, JsonTypeInfo owner)
    {
        private readonly bool _isNullByDefault =
            CanBeNull(property.PropertyType)
            && ParamPositions.ParameterOf(property) is { HasDefaultValue: true, DefaultValue: null };

        public JsonPropertyInfo Property => property;

        /// <summary>Whether the member is an <see cref="Optional{T}"/>, for which absent differs from null.</summary>
        public bool IsOptionalType { get; } = property.PropertyType.IsAssignableTo(typeof(IOptional));

        /// <summary>The JSON of null, 0 or false. The serializer may be set to leave such a member out.</summary>
        public byte[] DefaultJson => field ??= SerializeDefault();

        /// <summary>Whether the receiver gets the same value if the array ends before this position.</summary>
        public bool MayBeLeftOut(ReadOnlySpan<byte> json)
        {
            if (IsOptionalType)
            {
                return json.IsEmpty;
            }

            return _isNullByDefault && RawJson.IsMissingOrNull(json);
        }

        private static bool CanBeNull(Type type) => !type.IsValueType || Nullable.GetUnderlyingType(type) is not null;

        [UnconditionalSuppressMessage("Trimming", "IL2072", Justification = "A struct needs no constructor.")]
        private byte[] SerializeDefault()
        {
            Type type = property.PropertyType;
            if (CanBeNull(type))
            {
                return "null"u8.ToArray();
            }

            var options = new JsonSerializerOptions(property.Options) { WriteIndented = false };
            options.NumberHandling = property.NumberHandling ?? owner.NumberHandling ?? options.NumberHandling;
            if (property.CustomConverter is { } converter)
            {
                options.Converters.Insert(0, converter);
            }

            object value = RuntimeHelpers.GetUninitializedObject(type);
            return JsonSerializer.SerializeToUtf8Bytes(value, options.GetTypeInfo(type));
        }
    }
}
