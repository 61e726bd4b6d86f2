using System.Text.Json;

namespace Keyway;

/// <summary>Turns the UTF-8 JSON of one message into an outcome. Bad input never makes it throw.</summary>
internal sealed class MessageReader<TSchema>(SchemaCodec<TSchema> codec, MessageFormat format)
    where TSchema : ISchema<TSchema>
{
    private readonly TwoFieldEnvelope? _twoFields =
        codec.Contract.ReaderOptions.MaxDepth > 1 ? TwoFieldEnvelope.For(format) : null;

    /// <summary>Reads good content in one pass where it can. Bad content is read again, to explain it.</summary>
    public ReadOutcome<TSchema> Read(ReadOnlySpan<byte> json, string? outsideName, long line)
    {
        if (Split(json, out ReadOnlySpan<byte> content) is not { } action)
        {
            return Scan(json, outsideName, line, onePass: true);
        }

        return action.TryReadMessage(content) is { } message
            ? new(message, line)
            : Scan(json, outsideName, line, onePass: false);
    }

    /// <summary>The action of a message that looks to have just two fields, with its unchecked content.</summary>
    public ActionCodec<TSchema>? Split(ReadOnlySpan<byte> json, out ReadOnlySpan<byte> content)
    {
        content = default;
        return _twoFields is not null && _twoFields.TrySplit(json, out ReadOnlySpan<byte> name, out content)
            ? codec.FindPlain(name)
            : null;
    }

    /// <summary>Reads any spelling. Without <paramref name="onePass"/>, it deserializes the content at most once.</summary>
    public ReadOutcome<TSchema> Scan(ReadOnlySpan<byte> json, string? outsideName, long? line, bool onePass)
    {
        var scan = new EnvelopeScan<TSchema>(
            json,
            format,
            outsideName,
            codec.Contract.ReaderOptions,
            onePass ? codec : null
        );
        if (Run(ref scan, json, line) is { } malformed)
        {
            return new(malformed, line);
        }

        if (scan.Message is not null)
        {
            return new(scan.Message, line ?? 0);
        }

        if (scan.Name.Resolve<TSchema>(out string? name) is not { } key)
        {
            return new(NoAction(name, json[scan.Content], line), line);
        }

        var place = new ContentPlace(format.Content, line + JsonText.CountLines(json[..scan.Content.Start]));
        return codec[key].ReadMessage(json[scan.Content], place, out InvalidContentException? error) is { } message
            ? new(message, line ?? 0)
            : new(error!, line);
    }

    /// <summary>Finds the action and its content, and reads none of the content: for a receiver that must first check who is calling.</summary>
    public KeywayException? Locate(
        ReadOnlySpan<byte> json,
        string? outsideName,
        out Key<TSchema>? key,
        out Range content
    )
    {
        var scan = new EnvelopeScan<TSchema>(json, format, outsideName, codec.Contract.ReaderOptions, codec: null);
        InvalidMessageException? malformed = Run(ref scan, json, line: null);
        (key, content) = (scan.Name.Resolve<TSchema>(out string? name), scan.Content);
        return malformed ?? (key is null ? NoAction(name, content: default, line: null) : null);
    }

    private InvalidMessageException? Run(ref EnvelopeScan<TSchema> scan, ReadOnlySpan<byte> json, long? line)
    {
        try
        {
            // A body may be absent where the name comes from outside, as for an action with no content.
            if (!format.HasOutsideName || !JsonText.IsBlank(json))
            {
                scan.Run();
            }

            return null;
        }
        catch (JsonException exception)
        {
            return JsonText.NotAMessage(exception, json, line);
        }
    }

    private KeywayException NoAction(string? name, ReadOnlySpan<byte> content, long? line) =>
        name is null
            ? new InvalidMessageException(
                $"The message has no name. One was expected {(format.HasOutsideName ? "from the caller" : $"as a string at \"{format.NameParts[0]}\"")}.",
                line
            )
            : new UnknownActionException(
                SchemaInfo<TSchema>.Instance.Name,
                SchemaInfo<TSchema>.Instance.Actions,
                name,
                content.ToArray(),
                line
            );
}
