using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;

namespace Keyway.JsonRpc;

/// <summary>
/// Maps between a message's "params", which must be an object or an array, and an action's content (its one argument),
/// which may be any JSON value. The content's type decides how "params" is read:
/// <list type="bullet">
/// <item>An object comes as itself, as <c>[object]</c>, or as <see cref="PositionalParams"/>.</item>
/// <item>A collection comes as itself, as <c>[array]</c>, or as <c>{"parameterName": array}</c>.</item>
/// <item>Any other value comes as <c>[value]</c> or as <c>{"parameterName": value}</c>.</item>
/// </list>
/// A content that is the sole item of "params", as in <c>[value]</c>, is called wrapped.
/// </summary>
/// <remarks>
/// The serializer's kind <see cref="JsonTypeInfoKind.None"/> is the "any other value" above: a number, a string, or
/// whatever a converter writes.
/// </remarks>
internal static class ParamsMapping
{
    /// <summary>Whether a content must be sent wrapped, because the receiver would otherwise misread it.</summary>
    public static bool NeedsWrapping(ReadOnlySpan<byte> content, JsonTypeInfo? info)
    {
        if (RawJson.IsObject(content))
        {
            // If a converter wrote the object, the receiver could mistake it for {"parameterName": value}.
            return info?.Kind == JsonTypeInfoKind.None && !HoldsAnyJson(info.Type);
        }

        if (RawJson.IsArray(content) && info?.Kind == JsonTypeInfoKind.Enumerable)
        {
            // A collection of one item can look wrapped. If a converter writes a point as [1, 2], then a list of one
            // point is [[1, 2]], which the receiver would unwrap to [1, 2].
            ReadOnlySpan<byte> soleItem = RawJson.FindSoleItem(content);
            return !soleItem.IsEmpty && IsWrappedContent(soleItem, info);
        }

        return true;
    }

    /// <summary>Gives the JSON of a call's content, or empty bytes if the call has no content.</summary>
    /// <param name="message">The call.</param>
    /// <param name="action">The action that is called.</param>
    /// <param name="isAlwaysWrapped">Whether every array of one item is a wrapped content.</param>
    /// <param name="error">Set if "params" has more positional values than the content takes.</param>
    public static ReadOnlySpan<byte> ToContent(
        RpcMessage message,
        ServedAction action,
        bool isAlwaysWrapped,
        out WireError? error
    )
    {
        error = null;
        ReadOnlySpan<byte> json = message.Params;
        JsonTypeInfo? info = action.ContentInfo;
        if (RawJson.IsMissingOrNull(json))
        {
            return default;
        }

        if (RawJson.IsObject(json))
        {
            return ObjectToContent(json, info, action);
        }

        if (ParamPositions.MarkedObjectOf(action.Action, info) is not null && !IsSurelyWrapped(json, action))
        {
            return PositionalParams.ToObject(json, RawJson.FindItems(json), action, out error);
        }

        if (info is not null)
        {
            // If the parser has already found that the array holds exactly one item, cutting off the brackets gives
            // that item.
            ReadOnlySpan<byte> soleItem = message.HasOneParam ? json[1..^1] : RawJson.FindSoleItem(json);
            if (!soleItem.IsEmpty && (isAlwaysWrapped || IsWrappedContent(soleItem, info)))
            {
                return soleItem;
            }
        }

        List<Range> values = RawJson.FindItems(json);
        if (info is null || info.Kind == JsonTypeInfoKind.Object)
        {
            return PositionalParams.ToObject(json, values, action, out error);
        }

        bool isContentLeftOut = info.Kind == JsonTypeInfoKind.None && values.Count == 0;
        return isContentLeftOut ? default : json;
    }

    /// <summary>
    /// Adds a hint to the error of a caller who seems to have passed the content under a wrong name, as in
    /// <c>{"txt": "a"}</c> for a parameter <c>text</c>. Any other error is given back unchanged.
    /// </summary>
    public static WireError AddNameHint(WireError error, ReadOnlySpan<byte> json, ServedAction action)
    {
        if (error.Kind != ErrorKind.InvalidContent || !RawJson.IsObject(json))
        {
            return error;
        }

        JsonTypeInfo? info = action.ContentInfo;
        bool isPassedByName = info?.Kind is JsonTypeInfoKind.None or JsonTypeInfoKind.Enumerable;
        if (!isPassedByName || info!.Converter is IUnionConverter)
        {
            return error;
        }

        string? name = action.Action.ContentParameter!.Name;
        if (name is null || !RawJson.FindMember(json, name).IsEmpty)
        {
            return error;
        }

        return error with
        {
            Message = $"{error.Message} By name, it is \"{name}\".",
        };
    }

    private static ReadOnlySpan<byte> ObjectToContent(ReadOnlySpan<byte> json, JsonTypeInfo? info, ServedAction action)
    {
        if (
            info is null
            || info.Kind is JsonTypeInfoKind.Object or JsonTypeInfoKind.Dictionary
            || HoldsAnyJson(info.Type)
        )
        {
            return json;
        }

        // Passing no parameter by name leaves the content out.
        if (action.Action.HasDefaultContent && JsonText.IsBlank(json[1..^1]))
        {
            return default;
        }

        // If no member has the parameter's name, the object may be the content itself, as a converter writes it.
        ReadOnlySpan<byte> named = RawJson.FindMember(json, action.Action.ContentParameter!.Name!);
        return named.IsEmpty ? json : named;
    }

    /// <summary>
    /// Whether the array for a content marked [PositionalParams] is <c>[object]</c>, as a caller who does not know of
    /// the mark may send it. That is sure only if the first position takes a plain value, such as a string.
    /// </summary>
    private static bool IsSurelyWrapped(ReadOnlySpan<byte> array, ServedAction action)
    {
        if (!RawJson.IsObject(RawJson.FindSoleItem(array)))
        {
            return false;
        }

        if (ParamPositions.Of(action.Action, action.ContentInfo) is not [var first, ..])
        {
            return true;
        }

        return first.CustomConverter is null && Type.GetTypeCode(first.PropertyType) != TypeCode.Object;
    }

    /// <summary>Whether the sole item of "params" is the whole content, and not the content's first part.</summary>
    private static bool IsWrappedContent(ReadOnlySpan<byte> soleItem, JsonTypeInfo info) =>
        info.Kind switch
        {
            JsonTypeInfoKind.None => true,
            JsonTypeInfoKind.Enumerable => RawJson.IsArray(soleItem) && !MayHaveArrayItems(info),
            _ => RawJson.IsObject(soleItem),
        };

    /// <summary>
    /// Whether the collection's items can be arrays themselves. If so, <c>[[1, 2]]</c> is read as a collection of one
    /// item, and not as the wrapped collection <c>[1, 2]</c>.
    /// </summary>
    private static bool MayHaveArrayItems(JsonTypeInfo collection)
    {
        Type itemType = collection.ElementType!;
        return HoldsAnyJson(itemType) || collection.Options.GetTypeInfo(itemType).Kind == JsonTypeInfoKind.Enumerable;
    }

    private static bool HoldsAnyJson(Type type)
    {
        bool isElement = type == typeof(JsonElement) || type == typeof(JsonElement?);
        return type == typeof(object) || isElement || type.IsAssignableTo(typeof(JsonNode));
    }
}
