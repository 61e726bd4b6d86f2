using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Keyway.Shapes;

/// <summary>
/// Lists the keys that a dictionary can have in JSON, if its key type is an enum. The enum's converter is asked to
/// write each key, because naming policies and attributes can change how a member is spelled.
/// </summary>
internal static class DictionaryKeys
{
    /// <summary>The keys, or null if they cannot be listed: the type is no enum, or is an enum of flags.</summary>
    public static string[]? Of(JsonTypeInfo? keyType)
    {
        if (keyType is not { Type.IsEnum: true } || keyType.Type.IsDefined(typeof(FlagsAttribute), inherit: false))
        {
            return null;
        }

        IEnumerable<string> keys = Enum.GetValuesAsUnderlyingType(keyType.Type)
            .Cast<object>()
            .Select(number => Enum.ToObject(keyType.Type, number))
            .Select(member => WriteAsKey(member, keyType));
        return [.. keys.Distinct()];
    }

    // A converter writes a key only into an object. So { "key": null } is written, and the key is read back.
    private static string WriteAsKey(object member, JsonTypeInfo keyType)
    {
        using var json = new MemoryStream();
        using (var writer = new Utf8JsonWriter(json))
        {
            writer.WriteStartObject();
            FindWriteAsPropertyName(keyType.Converter).Invoke(keyType.Converter, [writer, member, keyType.Options]);
            writer.WriteNullValue();
            writer.WriteEndObject();
        }

        return JsonNode.Parse(json.ToArray())!.AsObject().Single().Key;
    }

    // Only JsonConverter<T> has WriteAsPropertyName, and T is not known here. The method is first looked up on
    // JsonConverter<>, because the trimmer understands that look-up and then keeps the method for every T.
    private static MethodInfo FindWriteAsPropertyName(JsonConverter converter)
    {
        MethodInfo openMethod = typeof(JsonConverter<>).GetMethod(nameof(JsonConverter<>.WriteAsPropertyName))!;

        // Climb to the converter's JsonConverter<T>, which is the class that derives directly from JsonConverter.
        Type closedType = converter.GetType();
        while (closedType.BaseType != typeof(JsonConverter))
        {
            closedType = closedType.BaseType!;
        }

        return (MethodInfo)closedType.GetMemberWithSameMetadataDefinitionAs(openMethod);
    }
}
