using System.Text.Json;

namespace Keyway;

/// <summary>
/// Turns the UTF-8 JSON of one message into a <see cref="ReadOutcome{TSchema}"/>. Bad input never makes it throw. It
/// first tries <see cref="TwoFieldEnvelope"/>, a shortcut for a message that has only a name and a content. Otherwise
/// it runs an <see cref="EnvelopeScan{TSchema}"/>, which also copes with further fields, nesting and escapes.
/// </summary>
internal sealed class MessageReader<TSchema>(SchemaCodec<TSchema> codec, MessageFormat format)
    where TSchema : ISchema<TSchema>
{
    // The shortcut reads the content alone, with a depth limit of MaxDepth - 1. A reader cannot have a limit of 0, so
    // with a MaxDepth of 1 there is no shortcut.
    private readonly TwoFieldEnvelope? _shortcut =
        codec.Contract.ReaderOptions.MaxDepth > 1 ? TwoFieldEnvelope.For(format) : null;

    /// <summary>Reads good content in one pass where it can. Bad content is read again, to explain it.</summary>
    public ReadOutcome<TSchema> Read(ReadOnlySpan<byte> json, string? outsideName, long line)
    {
        if (SplitTwoFields(json, out ReadOnlySpan<byte> content) is not { } action)
        {
            return Scan(json, outsideName, line, tryOnePass: true);
        }

        if (action.TryReadMessage(content) is { } message)
        {
            return new ReadOutcome<TSchema>(message, line);
        }

        // Reading the content in one pass has just failed, so the scan does not try it again.
        return Scan(json, outsideName, line, tryOnePass: false);
    }

    /// <summary>
    /// Gives the codec of the action and the unchecked content, if the message looks as if it has just those two
    /// fields. Otherwise it gives null.
    /// </summary>
    public ActionCodec<TSchema>? SplitTwoFields(ReadOnlySpan<byte> json, out ReadOnlySpan<byte> content)
    {
        content = default;
        if (_shortcut is not null && _shortcut.TrySplit(json, out ReadOnlySpan<byte> name, out content))
        {
            return codec.FindByUnescapedName(name);
        }

        return null;
    }

    /// <summary>Reads a message without the two-field shortcut, so its JSON may have any layout.</summary>
    /// <param name="json">The message.</param>
    /// <param name="outsideName">The part of the name that came outside the JSON, as in a header, if any did.</param>
    /// <param name="line">The line on which the message starts, if the input has lines.</param>
    /// <param name="tryOnePass">
    /// Whether to try to deserialize the content during the scan. If not, the content is deserialized at most once.
    /// </param>
    public ReadOutcome<TSchema> Scan(ReadOnlySpan<byte> json, string? outsideName, long? line, bool tryOnePass)
    {
        SchemaCodec<TSchema>? onePassCodec = tryOnePass ? codec : null;
        var scan = new EnvelopeScan<TSchema>(json, format, outsideName, codec.Contract.ReaderOptions, onePassCodec);
        if (RunScan(ref scan, json, line) is { } malformed)
        {
            return new ReadOutcome<TSchema>(malformed, line);
        }

        if (scan.Message is not null)
        {
            return new ReadOutcome<TSchema>(scan.Message, line);
        }

        ReadOnlySpan<byte> content = json[scan.Content];
        if (scan.Name.FindAction<TSchema>(out string? name) is not { } key)
        {
            return new ReadOutcome<TSchema>(NoSuchAction(name, content, line), line);
        }

        long? contentLine = line + JsonText.CountLines(json[..scan.Content.Start]);
        var place = new ContentPlace(format.Content, contentLine);
        if (codec[key].ReadMessage(content, place, out InvalidContentException? error) is { } message)
        {
            return new ReadOutcome<TSchema>(message, line);
        }

        return new ReadOutcome<TSchema>(error!, line);
    }

    /// <summary>
    /// Finds the action and the place of its content, but deserializes nothing. This is for a receiver that must first
    /// check who is calling.
    /// </summary>
    /// <returns>The error, or null if the message names an action.</returns>
    public KeywayException? Locate(
        ReadOnlySpan<byte> json,
        string? outsideName,
        out Key<TSchema>? key,
        out Range content
    )
    {
        var scan = new EnvelopeScan<TSchema>(json, format, outsideName, codec.Contract.ReaderOptions, codec: null);
        InvalidMessageException? malformed = RunScan(ref scan, json, line: null);
        key = scan.Name.FindAction<TSchema>(out string? name);
        content = scan.Content;
        if (malformed is not null)
        {
            return malformed;
        }

        return key is null ? NoSuchAction(name, content: default, line: null) : null;
    }

    /// <summary>Runs a scan, and gives the error if the text is no message.</summary>
    private InvalidMessageException? RunScan(ref EnvelopeScan<TSchema> scan, ReadOnlySpan<byte> json, long? line)
    {
        // Where the name comes from outside, an action with no content needs no body at all.
        if (format.HasOutsideName && JsonText.IsBlank(json))
        {
            return null;
        }

        try
        {
            scan.Run();
            return null;
        }
        catch (JsonException exception)
        {
            return JsonText.NotAMessage(exception, json, line);
        }
    }

    private KeywayException NoSuchAction(string? name, ReadOnlySpan<byte> content, long? line)
    {
        if (name is null)
        {
            string where = format.HasOutsideName ? "from the caller" : $"as a string at \"{format.NameParts[0]}\"";
            return new InvalidMessageException($"The message has no name. One was expected {where}.", line);
        }

        SchemaInfo<TSchema> schema = SchemaInfo<TSchema>.Instance;
        return new UnknownActionException(schema.Name, schema.Actions, name, content.ToArray(), line);
    }
}
