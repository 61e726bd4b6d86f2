using System.Buffers;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;

namespace Keyway.JsonRpc;

/// <summary>The rule between "params", which is an object or an array, and a content, which is any value.</summary>
internal static class Params
{
    /// <summary>Whether a content must be sent inside an array.</summary>
    /// <remarks>It must wherever <see cref="ToContent"/> would read it as something else.</remarks>
    public static bool NeedsWrap(ReadOnlySpan<byte> content, JsonTypeInfo? info) =>
        content switch
        {
            [(byte)'{', ..] => info?.Kind == JsonTypeInfoKind.None && !HoldsAnything(info.Type),
            [(byte)'[', ..] when info?.Kind == JsonTypeInfoKind.Enumerable => Only(content) is [var start, ..]
                && IsWholeContent(start, info),
            _ => true,
        };

    /// <summary>The content's JSON, or the error if the values do not fit it.</summary>
    public static ReadOnlySpan<byte> ToContent(
        RpcMessage message,
        ServedAction action,
        bool alwaysWrapped,
        out WireError? error
    )
    {
        error = null;
        ReadOnlySpan<byte> json = message.Params;
        JsonTypeInfo? info = action.ContentInfo;
        JsonTypeInfoKind kind = info?.Kind ?? JsonTypeInfoKind.Object;
        if (json is [] or [(byte)'n', ..])
        {
            return default;
        }

        if (json[0] == '{')
        {
            return kind is JsonTypeInfoKind.Object or JsonTypeInfoKind.Dictionary || HoldsAnything(info!.Type)
                ? json
                : Member(json, action.Action.ContentParameter!.Name!, json);
        }

        if (
            info is not null
            && (message.HasOneParam ? json[1..^1] : Only(json)) is [var start, ..] only
            && (alwaysWrapped || IsWholeContent(start, info))
        )
        {
            return only;
        }

        List<Range> values = Items(json);
        return kind == JsonTypeInfoKind.Object ? Positional(json, values, action, out error)
            : kind == JsonTypeInfoKind.None && values.Count == 0 ? default
            : json;
    }

    /// <summary>Adds the name that a content was sought under, if it is one value and "params" has only other names.</summary>
    public static WireError WithName(WireError error, ReadOnlySpan<byte> json, ServedAction action) =>
        error.Kind == ErrorKind.InvalidContent
        && json is [(byte)'{', ..]
        && action.ContentInfo
            is { Kind: JsonTypeInfoKind.None or JsonTypeInfoKind.Enumerable, Converter: not IUnionConverter }
        && action.Action.ContentParameter!.Name is { } name
        && Member(json, name, otherwise: default).IsEmpty
            ? error with
            {
                Message = $"{error.Message} By name, it is \"{name}\".",
            }
            : error;

    /// <summary>The first value of an array, or the named member of an object: how the protocol's own methods take their argument.</summary>
    public static ReadOnlySpan<byte> Argument(ReadOnlySpan<byte> json, string name) =>
        json switch
        {
            [(byte)'{', ..] => Member(json, name, otherwise: default),
            [(byte)'[', ..] when Items(json) is [var first, ..] => json[first],
            _ => default,
        };

    /// <summary>The value of an array that has exactly one, or else nothing.</summary>
    private static ReadOnlySpan<byte> Only(ReadOnlySpan<byte> json)
    {
        var reader = new Utf8JsonReader(json[1..], new JsonReaderOptions { MaxDepth = int.MaxValue });
        if (JsonText.IsBlank(json[1..^1]) || !reader.Read())
        {
            return default;
        }

        int start = 1 + (int)reader.TokenStartIndex;
        reader.Skip();
        int end = 1 + (int)reader.BytesConsumed;
        return JsonText.IsBlank(json[end..^1]) ? json[start..end] : default;
    }

    private static bool IsWholeContent(byte start, JsonTypeInfo info) =>
        info.Kind switch
        {
            JsonTypeInfoKind.None => true,
            JsonTypeInfoKind.Enumerable => start == '['
                && !HoldsAnything(info.ElementType!)
                && info.Options.GetTypeInfo(info.ElementType!).Kind != JsonTypeInfoKind.Enumerable,
            _ => start == '{',
        };

    private static bool HoldsAnything(Type type) =>
        type == typeof(object)
        || type == typeof(JsonElement)
        || type == typeof(JsonElement?)
        || type.IsAssignableTo(typeof(JsonNode));

    private static ReadOnlySpan<byte> Positional(
        ReadOnlySpan<byte> json,
        List<Range> values,
        ServedAction action,
        out WireError? error
    )
    {
        // A struct is filled through its members, which stand in its constructor's order.
        JsonPropertyInfo[] parameters =
            action.ContentInfo is not { } info ? []
            : info.Type.IsValueType ? [.. info.Properties.Where(property => property.Set is not null)]
            :
            [
                .. info
                    .Properties.Where(property => property.AssociatedParameter is { IsMemberInitializer: false })
                    .OrderBy(property => property.AssociatedParameter!.Position),
            ];
        if (values.Count > parameters.Length)
        {
            error = new(
                ErrorKind.InvalidContent,
                $"{action.Action} takes {parameters.Length} positional values at most, but \"params\" has {values.Count}."
            );
            return default;
        }

        error = null;
        var content = new ArrayBufferWriter<byte>(json.Length + 64);
        using (var writer = new Utf8JsonWriter(content))
        {
            writer.WriteStartObject();
            for (int i = 0; i < values.Count; i++)
            {
                writer.WritePropertyName(parameters[i].Name);
                writer.WriteRawValue(json[values[i]], skipInputValidation: true);
            }

            writer.WriteEndObject();
        }

        return content.WrittenSpan;
    }

    /// <summary>The places of the values of an array that is known to be well-formed.</summary>
    public static List<Range> Items(ReadOnlySpan<byte> json)
    {
        List<Range> items = [];
        var reader = new Utf8JsonReader(json, new JsonReaderOptions { MaxDepth = int.MaxValue });
        reader.Read();
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            int start = (int)reader.TokenStartIndex;
            reader.Skip();
            items.Add(start..(int)reader.BytesConsumed);
        }

        return items;
    }

    private static ReadOnlySpan<byte> Member(ReadOnlySpan<byte> json, string name, ReadOnlySpan<byte> otherwise)
    {
        var reader = new Utf8JsonReader(json, new JsonReaderOptions { MaxDepth = int.MaxValue });
        reader.Read();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            bool isSought = !reader.ValueIsEscaped && reader.ValueTextEquals(name);
            reader.Read();
            int start = (int)reader.TokenStartIndex;
            reader.Skip();
            if (isSought)
            {
                return json[start..(int)reader.BytesConsumed];
            }
        }

        return otherwise;
    }
}
