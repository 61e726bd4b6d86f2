using System.Runtime.InteropServices;
using System.Text.Json;

namespace Keyway;

/// <summary>Turns the UTF-8 JSON of one message into an outcome. Bad input never makes it throw.</summary>
internal sealed class MessageReader<TSchema>(SchemaCodec<TSchema> codec, MessageFormat format)
    where TSchema : ISchema<TSchema>
{
    private readonly CompactEnvelope? _compact = CompactEnvelope.For(format);

    public ReadOutcome<TSchema> Read(ReadOnlySpan<byte> json, string? outsideName, long line) =>
        _compact is not null
        && _compact.TrySplit(json, out ReadOnlySpan<byte> name, out ReadOnlySpan<byte> content)
        && codec.FindPlain(name)?.TryReadMessage(content, enclosingDepth: 1) is { } message
            ? new ReadOutcome<TSchema>(message, line)
            : Scan(json, outsideName, line);

    /// <summary>Reads any spelling, and explains what is wrong with a bad one. It deserializes the content at most once.</summary>
    public ReadOutcome<TSchema> Scan(ReadOnlySpan<byte> json, string? outsideName, long? line)
    {
        var scan = new EnvelopeScan(json, format, codec.Contract.ReaderOptions);
        try
        {
            // A body may be absent where the name comes from outside, as for an action with no content.
            if (!format.HasOutsideName || !JsonText.IsBlank(json))
            {
                scan.Run();
            }
        }
        catch (JsonException exception)
        {
            return new(JsonText.NotAMessage(exception, json, line), line);
        }

        List<string> parts = string.IsNullOrEmpty(outsideName) ? [] : [outsideName];
        for (int i = 0; i < format.NameParts.Length; i++)
        {
            if (scan.NameParts[i] is { Length: > 0 } part && (parts.Count > 0 || !format.OnlyRefines[i]))
            {
                parts.Add(part);
            }
        }

        if (parts.Count == 0)
        {
            string where = format.HasOutsideName ? "from the caller" : $"as a string at \"{format.NameParts[0]}\"";
            return new(new InvalidMessageException($"The message has no name. One was expected {where}.", line), line);
        }

        SchemaInfo<TSchema> schema = SchemaInfo<TSchema>.Instance;
        for (int count = parts.Count; count > 0; count--)
        {
            if (schema.Find(string.Join(schema.Separator, CollectionsMarshal.AsSpan(parts)[..count])) is { } key)
            {
                var place = new ContentPlace(format.Content, line + JsonText.CountLines(json[..scan.Content.Start]));
                return codec[key].ReadMessage(json[scan.Content], place, out InvalidContentException? error) is { } message
                    ? new(message, line)
                    : new(error!, line);
            }
        }

        return new(new UnknownActionException(schema.Name, schema.Actions, string.Join(schema.Separator, parts), json[scan.Content].ToArray(), line), line);
    }
}
