using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>
/// Deserializes a content or a result. If the serializer refuses it, the reader tries once more after a
/// <see cref="JsonRepair"/>. So ordinary JSON pays nothing, and the serializer's own converters stay in place.
/// </summary>
internal sealed class RepairingReader<TValue>(JsonTypeInfo<TValue> type, JsonContract contract)
{
    // Once a value has needed a repair, later values are repaired before they are read. Otherwise each message in a
    // list would cost an exception, and messages within messages would double the work at each level.
    private bool _repairsFirst;

    private readonly Lazy<bool> _hasClosedClasses = new(() =>
        JsonTypes.Within(contract, [type]).Any(ClosedHierarchy.Is)
    );

    /// <summary>Deserializes one value, and throws the serializer's exception if no repair helps.</summary>
    /// <param name="json">The JSON. If it is repaired, this becomes the repaired text, which has the same lines.</param>
    public TValue? Read(ref ReadOnlySpan<byte> json)
    {
        if (_repairsFirst)
        {
            TryRepair(ref json);
            return JsonSerializer.Deserialize(json, type);
        }

        try
        {
            return JsonSerializer.Deserialize(json, type);
        }
        catch (Exception exception) when (exception is JsonException or NotSupportedException)
        {
            if (!TryRepair(ref json))
            {
                throw;
            }
        }

        _repairsFirst = true;
        return JsonSerializer.Deserialize(json, type);
    }

    private bool TryRepair(ref ReadOnlySpan<byte> json)
    {
        if (JsonRepair.Run(json, type.Type, contract, _hasClosedClasses.Value) is not { } repaired)
        {
            return false;
        }

        json = repaired;
        return true;
    }
}
