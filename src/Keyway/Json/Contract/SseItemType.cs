using System.Net.ServerSentEvents;
using System.Reflection;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>
/// Takes an <see cref="SseItem{T}"/> apart and puts one together, for code that does not know its <c>T</c>. The members
/// are found through the open type, which makes trimming and Native AOT keep them for each <c>T</c>.
/// </summary>
internal sealed class SseItemType
{
    private const BindingFlags Unwrapped = BindingFlags.DoNotWrapExceptions;

    private readonly ConstructorInfo _constructor;
    private readonly PropertyInfo _data;
    private readonly PropertyInfo _eventType;
    private readonly PropertyInfo _eventId;
    private readonly PropertyInfo _retry;

    private SseItemType(Type type)
    {
        _constructor = Closed(typeof(SseItem<>).GetConstructors().Single(each => each.GetParameters().Length == 2));
        _data = Closed(typeof(SseItem<>).GetProperty(nameof(SseItem<>.Data))!);
        _eventType = Closed(typeof(SseItem<>).GetProperty(nameof(SseItem<>.EventType))!);
        _eventId = Closed(typeof(SseItem<>).GetProperty(nameof(SseItem<>.EventId))!);
        _retry = Closed(typeof(SseItem<>).GetProperty(nameof(SseItem<>.ReconnectionInterval))!);

        TMember Closed<TMember>(TMember open)
            where TMember : MemberInfo => (TMember)type.GetMemberWithSameMetadataDefinitionAs(open);
    }

    /// <summary>The <c>T</c>.</summary>
    public Type DataType => _data.PropertyType;

    /// <summary>Gives null if the type is no <see cref="SseItem{T}"/>.</summary>
    public static SseItemType? Of(Type type)
    {
        bool isGenericStruct = type is { IsValueType: true, IsGenericType: true };
        return isGenericStruct && type.GetGenericTypeDefinition() == typeof(SseItem<>) ? new(type) : null;
    }

    /// <summary>
    /// Lets the serializer read an item's data and event type. It would silently drop both, because they have no
    /// setters and it calls no constructor of a struct.
    /// </summary>
    public static void MakeReadable(JsonTypeInfo info)
    {
        if (info.Kind != JsonTypeInfoKind.Object || Of(info.Type) is not { } type)
        {
            return;
        }

        foreach (JsonPropertyInfo property in info.Properties)
        {
            switch (JsonMembers.NameOf(property))
            {
                case nameof(SseItem<>.Data):
                    property.Set ??= (box, data) => type.Refill(box, data, type.Open(box).EventType);
                    break;
                case nameof(SseItem<>.EventType):
                    property.Set ??= (box, name) => type.Refill(box, type.Open(box).Data, (string?)name);
                    break;
            }
        }
    }

    /// <summary>Gives the parts of a boxed item.</summary>
    public SseItem<object?> Open(object box) =>
        new(_data.GetValue(box), (string?)_eventType.GetValue(box))
        {
            EventId = (string?)_eventId.GetValue(box),
            ReconnectionInterval = (TimeSpan?)_retry.GetValue(box),
        };

    // The serializer holds on to the box, so the constructor runs on the item inside it. That clears the other parts.
    private void Refill(object box, object? data, string? eventType)
    {
        SseItem<object?> before = Open(box);
        string? ownType = eventType == SseParser.EventTypeDefault ? null : eventType;
        _constructor.Invoke(box, Unwrapped, binder: null, [data, ownType], culture: null);
        _eventId.SetValue(box, before.EventId);
        _retry.SetValue(box, before.ReconnectionInterval);
    }
}
