using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>
/// Reads and writes the content of one action. There are two ways to read. <c>TryRead</c> is the fast way: it calls the
/// content's converter directly, and can only accept or give up. <see cref="Read"/> is the full way: it goes through
/// <see cref="JsonSerializer"/>, decides whether the content is valid, and explains what it refuses.
/// </summary>
internal sealed class ContentCodec<TContent>
{
    private readonly ActionInfo _action;
    private readonly JsonReaderOptions _readerOptions;

    // For content that was cut from a message. The message itself has used up one level of the allowed depth. The limit
    // stays at 1 or more, because a reader takes 0 to mean its default of 64.
    private readonly JsonReaderOptions _cutContentReaderOptions;

    // These are null if the action takes no content.
    private readonly JsonTypeInfo<TContent>? _typeInfo;
    private readonly JsonConverter<TContent>? _converter;
    private readonly RepairingReader<TContent>? _fullReader;

    // These refuse what the serializer lets through: a null in a List<string>, and a value that its enum lacks. Each is
    // null if the settings are lenient, or if no content of this type can fail the check.
    private readonly NullItemCheck? _nullItemCheck;
    private readonly EnumCheck? _enumCheck;

    public ContentCodec(ActionInfo action, JsonContract contract)
    {
        _action = action;
        _readerOptions = contract.ReaderOptions;
        _cutContentReaderOptions = _readerOptions with { MaxDepth = Math.Max(1, _readerOptions.MaxDepth - 1) };
        if (action.ContentType is null)
        {
            return;
        }

        _typeInfo = contract.TypeInfo<TContent>(action);
        _converter = _typeInfo.Converter as JsonConverter<TContent>;
        _fullReader = new RepairingReader<TContent>(_typeInfo, contract);
        if (contract.IsLenient)
        {
            return;
        }

        _nullItemCheck = NullItemCheck.For(typeof(TContent), ReadContentNullability);
        _enumCheck = contract.EnumCheck.AppliesTo(typeof(TContent)) ? contract.EnumCheck : null;
    }

    /// <summary>
    /// Reads good content in one pass, from the reader's token on. It gives up on anything else, valid or not, such as
    /// null or a number in quotes. The caller then turns to <see cref="Read"/>.
    /// </summary>
    public bool TryRead(ref Utf8JsonReader reader, out TContent content)
    {
        content = default!;
        if (_converter is null || reader.TokenType == JsonTokenType.Null)
        {
            return false;
        }

        int startDepth = reader.CurrentDepth;
        try
        {
            // JsonSerializer.Deserialize would scan the value once more, to find its end.
            content = _enumCheck is null
                ? _converter.Read(ref reader, typeof(TContent), _typeInfo!.Options)!
                : ConvertAndCheckEnums(ref reader);
            _nullItemCheck?.Run(content, field: null);

            // Without the serializer, nothing else makes sure that a converter has read exactly one value.
            bool isAtEndOfValue =
                reader.CurrentDepth == startDepth
                && reader.TokenType is not (JsonTokenType.StartObject or JsonTokenType.StartArray);
            return isAtEndOfValue && content is not null;
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            return false;
        }
    }

    /// <summary>
    /// Reads good content in one pass, from text that was cut from a message without parsing it: all that stands
    /// between <c>"content":</c> and the last brace. If the message has a further field, the cut is wrong and leaves
    /// text such as <c>7, "id": 1</c>. This method gives up on such text without the cost of an exception.
    /// </summary>
    public bool TryRead(ReadOnlySpan<byte> json, out TContent content)
    {
        content = default!;
        var reader = new Utf8JsonReader(json, _cutContentReaderOptions);
        try
        {
            if (!reader.Read() || !TryRead(ref reader, out content))
            {
                return false;
            }

            return JsonText.IsBlank(json[(int)reader.BytesConsumed..]);
        }
        catch (JsonException)
        {
            return false;
        }
    }

    /// <summary>Reads one well-formed JSON value. Empty input means that the content is absent.</summary>
    /// <returns>The error, or null if the content is good.</returns>
    public InvalidContentException? Read(ReadOnlySpan<byte> json, ContentPlace place, out TContent content)
    {
        content = default!;
        if (_typeInfo is null)
        {
            return RefuseSurplus(json, place);
        }

        if (json.IsEmpty && _action.HasDefaultContent)
        {
            content = (TContent)_action.DefaultContent!;
            return null;
        }

        if (json.IsEmpty)
        {
            return RefuseMissing(place, JsonValueKind.Undefined);
        }

        try
        {
            content = _fullReader!.Read(ref json)!;
            _nullItemCheck?.Run(content, field: null);
            CheckEnums(json);
        }
        catch (Exception exception) when (IsFaultOfContent(exception))
        {
            return ContentErrors.From(exception, _action, place, _typeInfo, json, _readerOptions);
        }

        return content is null ? RefuseMissing(place, JsonValueKind.Null) : null;
    }

    /// <summary>Reads bytes that nobody has checked to be JSON, such as the body of a request.</summary>
    /// <param name="json">The bytes. Blank input means that the content is absent.</param>
    /// <param name="pointer">Where the content stood in its message, for errors.</param>
    /// <param name="content">The content, if it is good.</param>
    /// <returns>The error, or null if the content is good.</returns>
    public InvalidMessageException? ReadUnchecked(ReadOnlySpan<byte> json, string pointer, out TContent content)
    {
        if (!json.IsEmpty && TryRead(json, out content))
        {
            return null;
        }

        ReadOnlySpan<byte> utf8 = JsonText.IsBlank(json) ? [] : JsonText.AsPlainUtf8(json);
        if (!utf8.IsEmpty && FindSyntaxError(utf8) is { } malformed)
        {
            content = default!;
            return malformed;
        }

        return Read(utf8, new ContentPlace(pointer, Line: null), out content);
    }

    /// <summary>Writes the content, or null if the action takes none.</summary>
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

    /// <summary>Serializes the content. It gives null if the action takes none.</summary>
    public JsonElement? ToElement(TContent content) =>
        _typeInfo is null ? null : JsonSerializer.SerializeToElement(content, _typeInfo);

    private NullabilityInfo ReadContentNullability() => new NullabilityInfoContext().Create(_action.ContentParameter!);

    // This is a method of its own so that content with no enums does not pay for the copy of the reader.
    private TContent ConvertAndCheckEnums(ref Utf8JsonReader reader)
    {
        Utf8JsonReader start = reader;
        TContent content = _converter!.Read(ref reader, typeof(TContent), _typeInfo!.Options)!;
        _enumCheck!.Run(start, typeof(TContent));
        return content;
    }

    private void CheckEnums(ReadOnlySpan<byte> json)
    {
        if (_enumCheck is null)
        {
            return;
        }

        var reader = new Utf8JsonReader(json, _readerOptions);
        if (reader.Read())
        {
            _enumCheck.Run(reader, typeof(TContent));
        }
    }

    private InvalidMessageException? FindSyntaxError(ReadOnlySpan<byte> json)
    {
        try
        {
            var reader = new Utf8JsonReader(json, _readerOptions);
            while (reader.Read()) { }

            return null;
        }
        catch (JsonException exception)
        {
            return JsonText.NotAMessage(exception, json, line: null);
        }
    }

    /// <summary>Gives the error for a content that is absent or null, or no error if the content is nullable.</summary>
    private InvalidContentException? RefuseMissing(ContentPlace place, JsonValueKind found) =>
        _action.AcceptsNull ? null : ContentErrors.Missing(_action, place, found);

    /// <summary>
    /// Gives the error for a value sent to an action that takes no content, or null if it is harmless.
    /// </summary>
    private InvalidContentException? RefuseSurplus(ReadOnlySpan<byte> json, ContentPlace place)
    {
        if (json.IsEmpty)
        {
            return null;
        }

        // An object passes, because all its fields are unknown fields, and a newer sender may have added those.
        var reader = new Utf8JsonReader(json, _readerOptions);
        bool isHarmless = reader.Read() && reader.TokenType is JsonTokenType.Null or JsonTokenType.StartObject;
        return isHarmless ? null : ContentErrors.Surplus(_action, place, reader.TokenType);
    }

    // Whatever a constructor throws at its arguments counts as bad content, so that one bad message cannot stop the
    // reading of a log of messages. For a type that it cannot build at all, the serializer itself throws
    // InvalidOperationException. That is the program's fault, so that exception goes on to the caller.
    private static bool IsFaultOfContent(Exception exception) =>
        exception
            is not (
                OutOfMemoryException
                or UnusableTypeException
                or InvalidOperationException { Source: "System.Text.Json" }
            );
}
