using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>Reads and writes the content of one action.</summary>
internal sealed class ContentCodec<TContent>
{
    private readonly ActionInfo _action;
    private readonly JsonReaderOptions _readerOptions;
    private readonly JsonReaderOptions _contentReaderOptions;
    private readonly JsonTypeInfo<TContent>? _typeInfo;
    private readonly JsonConverter<TContent>? _converter;
    private readonly NullItemCheck? _nullItems;
    private readonly EnumCheck? _enums;

    public ContentCodec(ActionInfo action, JsonContract contract)
    {
        _action = action;
        _readerOptions = contract.ReaderOptions;
        _contentReaderOptions = _readerOptions with { MaxDepth = Math.Max(1, _readerOptions.MaxDepth - 1) };
        if (action.ContentType is null)
        {
            return;
        }

        _typeInfo = contract.TypeInfo<TContent>(action);
        _converter = _typeInfo.Converter as JsonConverter<TContent>;
        _nullItems = contract.IsLenient
            ? null
            : NullItemCheck.For(typeof(TContent), () => new NullabilityInfoContext().Create(action.ContentParameter!));
        _enums = !contract.IsLenient && contract.Enums.Concerns(typeof(TContent)) ? contract.Enums : null;
    }

    /// <summary>
    /// Reads good content in one pass, from the reader's token on. It gives up on anything else, valid or not, such as
    /// null or a number in quotes. <see cref="Read"/> then decides, and explains.
    /// </summary>
    public bool TryRead(ref Utf8JsonReader reader, out TContent content)
    {
        content = default!;
        if (_converter is null || reader.TokenType == JsonTokenType.Null)
        {
            return false;
        }

        // JsonSerializer.Deserialize would scan the value once more, to find its end.
        int depth = reader.CurrentDepth;
        try
        {
            content = _enums is null
                ? _converter.Read(ref reader, typeof(TContent), _typeInfo!.Options)!
                : ReadWithEnums(ref reader);
            _nullItems?.Run(content, property: null);
            return content is not null
                && reader.CurrentDepth == depth
                && reader.TokenType is not (JsonTokenType.StartObject or JsonTokenType.StartArray);
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            return false;
        }
    }

    /// <summary>As the other overload, from text that stands one level inside a message and may hold more than one value. Such text costs no exception.</summary>
    public bool TryRead(ReadOnlySpan<byte> json, out TContent content)
    {
        content = default!;
        var reader = new Utf8JsonReader(json, _contentReaderOptions);
        try
        {
            return reader.Read()
                && TryRead(ref reader, out content)
                && JsonText.IsBlank(json[(int)reader.BytesConsumed..]);
        }
        catch (JsonException)
        {
            return false;
        }
    }

    /// <summary>Reads one well-formed JSON value, or nothing, and gives the error if it is bad content.</summary>
    public InvalidContentException? Read(ReadOnlySpan<byte> json, ContentPlace place, out TContent content)
    {
        content = default!;
        if (_typeInfo is null)
        {
            return RefuseSurplus(json, place);
        }

        if (json.IsEmpty)
        {
            return _action.AcceptsNull ? null : ContentErrors.Missing(_action, place, JsonValueKind.Undefined);
        }

        try
        {
            content = JsonSerializer.Deserialize(json, _typeInfo)!;
            _nullItems?.Run(content, property: null);
            if (_enums is not null && new Utf8JsonReader(json, _readerOptions) is var reader && reader.Read())
            {
                _enums.Run(reader, typeof(TContent));
            }
        }
        catch (Exception exception)
            when (exception is not (OutOfMemoryException or InvalidOperationException { Source: "System.Text.Json" }))
        {
            // A constructor that rejects its arguments is bad content too, and must not end a whole log.
            // A type that the serializer cannot build at all is the program's fault, and is thrown.
            return ContentErrors.From(exception, _action, place, _typeInfo, json, _readerOptions);
        }

        return content is null && !_action.AcceptsNull
            ? ContentErrors.Missing(_action, place, JsonValueKind.Null)
            : null;
    }

    /// <summary>Reads bytes that nobody has checked to be JSON, such as a request's body, and gives the error if there is one.</summary>
    public InvalidMessageException? ReadUnchecked(ReadOnlySpan<byte> json, string pointer, out TContent content)
    {
        if (!json.IsEmpty && TryRead(json, out content))
        {
            return null;
        }

        content = default!;
        json = JsonText.IsBlank(json) ? default : JsonText.AsPlainUtf8(json);
        try
        {
            var reader = new Utf8JsonReader(json, _readerOptions);
            while (!json.IsEmpty && reader.Read()) { }
        }
        catch (JsonException exception)
        {
            return JsonText.NotAMessage(exception, json, line: null);
        }

        return Read(json, new ContentPlace(pointer, Line: null), out content);
    }

    public void Write(Utf8JsonWriter writer, TContent content)
    {
        if (_typeInfo is null)
        {
            writer.WriteNullValue();
        }
        else
        {
            JsonSerializer.Serialize(writer, content, _typeInfo);
        }
    }

    public JsonElement? ToElement(TContent content) =>
        _typeInfo is null ? null : JsonSerializer.SerializeToElement(content, _typeInfo);

    private TContent ReadWithEnums(ref Utf8JsonReader reader)
    {
        Utf8JsonReader start = reader;
        TContent content = _converter!.Read(ref reader, typeof(TContent), _typeInfo!.Options)!;
        _enums!.Run(start, typeof(TContent));
        return content;
    }

    // An object passes, because all its fields are unknown fields: a newer sender may have added them.
    private InvalidContentException? RefuseSurplus(ReadOnlySpan<byte> json, ContentPlace place)
    {
        var reader = new Utf8JsonReader(json, _readerOptions);
        return json.IsEmpty || (reader.Read() && reader.TokenType is JsonTokenType.Null or JsonTokenType.StartObject)
            ? null
            : ContentErrors.Surplus(_action, place, reader.TokenType);
    }
}
