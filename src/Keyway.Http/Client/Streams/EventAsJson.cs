using System.Buffers;
using System.Net.ServerSentEvents;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Keyway.Http;

/// <summary>
/// Gives the JSON of the item that an event stands for, so that one serializer judges items on every transport. The
/// data of most events is that JSON already. A plain event may hold bare text, or be the parts of an <c>SseItem</c>.
/// </summary>
internal sealed class EventAsJson(RemoteAction remote, StreamFormat format)
{
    private JsonTypeInfo ItemInfo => field ??= FindItemInfo();

    public ReadOnlyMemory<byte> Convert(StreamEvent received, ReadOnlyMemory<byte> data)
    {
        bool isInParts = format is { Kind: StreamKind.PlainEvents, SseItem: not null };
        if (!isInParts && !format.HasTextData)
        {
            return data;
        }

        var json = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(json))
        {
            if (isInParts)
            {
                WriteSseItem(writer, received, data.Span);
            }
            else
            {
                WriteData(writer, data.Span);
            }
        }

        return json.WrittenMemory;
    }

    private void WriteSseItem(Utf8JsonWriter writer, StreamEvent received, ReadOnlySpan<byte> data)
    {
        writer.WriteStartObject();
        foreach (JsonPropertyInfo property in ItemInfo.Properties)
        {
            switch (JsonMembers.NameOf(property))
            {
                case nameof(SseItem<>.Data):
                    writer.WritePropertyName(property.Name);
                    WriteData(writer, data);
                    break;
                case nameof(SseItem<>.EventType) when received.Type is { } type:
                    writer.WriteString(property.Name, type);
                    break;
                case nameof(SseItem<>.EventId) when received.Id is { } id:
                    writer.WriteString(property.Name, id);
                    break;
                case nameof(SseItem<>.ReconnectionInterval) when received.Retry is { } retry:
                    writer.WritePropertyName(property.Name);
                    JsonSerializer.Serialize(writer, retry, remote.Contract.TypeInfo<TimeSpan?>(remote.Action));
                    break;
            }
        }

        writer.WriteEndObject();
    }

    private void WriteData(Utf8JsonWriter writer, ReadOnlySpan<byte> data)
    {
        if (format.HasTextData)
        {
            writer.WriteStringValue(Encoding.UTF8.GetString(data));
            return;
        }

        RequireOneJsonValue(data);
        writer.WriteRawValue(data, skipInputValidation: true);
    }

    // Otherwise data such as `1,"eventId":"x"` would set another part of the item.
    private void RequireOneJsonValue(ReadOnlySpan<byte> data)
    {
        try
        {
            var reader = new Utf8JsonReader(data, remote.Contract.ReaderOptions);
            while (reader.Read())
            {
                reader.Skip();
            }
        }
        catch (JsonException exception)
        {
            string message = $"An event of {remote.Action} holds no JSON. {JsonText.Reason(exception)}";
            throw new TransportException(TransportFault.BadReply, message, exception);
        }
    }

    private JsonTypeInfo FindItemInfo()
    {
        JsonTypeInfo info = remote.Contract.TypeInfo(remote.Action.ItemType!, remote.Action);
        if (info.Kind != JsonTypeInfoKind.Object)
        {
            throw new InvalidOperationException(
                $"{remote.Action} reads plain events, so {TypeNames.Of(info.Type)} cannot have a converter of its own."
            );
        }

        return info;
    }
}
