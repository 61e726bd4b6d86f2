using System.Text;
using System.Text.Json;

namespace Keyway;

/// <summary>
/// The fast way to read the usual message: just two fields, <c>{"name": "...", "content": ...}</c>, in either order. It
/// recognizes the envelope, which is everything around the content, by its fixed bytes. So only the content is parsed,
/// and only once. Any other message is left to <see cref="EnvelopeScan{TSchema}"/>.
/// </summary>
internal sealed class TwoFieldEnvelope
{
    // The names of the two fields, in quotes.
    private readonly byte[] _nameField;
    private readonly byte[] _contentField;

    // What stands before and after the action's name in a message with no spaces: {"name":" and ","content":
    private readonly byte[] _beforeName;
    private readonly byte[] _afterName;

    private TwoFieldEnvelope(string nameField, string contentField)
    {
        _nameField = Quote(nameField);
        _contentField = Quote(contentField);
        _beforeName = [.. "{"u8, .. _nameField, .. ":\""u8];
        _afterName = [.. "\","u8, .. _contentField, .. ":"u8];
    }

    /// <summary>Gives null unless the format has one field for the name and, beside it, one for the content.</summary>
    public static TwoFieldEnvelope? For(MessageFormat format)
    {
        // The root's children are the fields of the message. The name's field is always listed before the content's.
        if (format.Root is not { IsContent: false, Children: [var name, var content] })
        {
            return null;
        }

        bool isTwoFields = name.NamePart == 0 && content is { IsContent: true, Children: [] };
        return isTwoFields ? new TwoFieldEnvelope(name.Token, content.Token) : null;
    }

    /// <summary>
    /// Cuts a message at the fixed bytes. The cut is right only if the name is a string with no escapes and the content
    /// is exactly one JSON value. The caller proves both, by finding the name and by reading the content to its end.
    /// </summary>
    public bool TrySplit(ReadOnlySpan<byte> json, out ReadOnlySpan<byte> name, out ReadOnlySpan<byte> content)
    {
        // Serializers write the name first and no spaces. Two comparisons find that spelling.
        if (json.StartsWith(_beforeName) && json[^1] == '}')
        {
            ReadOnlySpan<byte> fromName = json[_beforeName.Length..];
            int nameLength = fromName.IndexOf((byte)'"');
            if (nameLength >= 0 && fromName[nameLength..].StartsWith(_afterName))
            {
                name = fromName[..nameLength];
                content = fromName[(nameLength + _afterName.Length)..^1];
                return true;
            }
        }

        return TrySplitAnySpelling(json, out name, out content);
    }

    /// <summary>Takes the fixed parts off both ends of the message. What is left is the content.</summary>
    private bool TrySplitAnySpelling(
        ReadOnlySpan<byte> json,
        out ReadOnlySpan<byte> name,
        out ReadOnlySpan<byte> content
    )
    {
        name = default;
        content = default;
        var text = new JsonTrimmer(json);
        if (!text.TryTakeFirst('{') || !text.TryTakeLast('}'))
        {
            return false;
        }

        bool matches;
        if (text.TryTakeFirst(_nameField))
        {
            // "name": "...", "content": CONTENT
            matches =
                text.TryTakeFirst(':')
                && text.TryTakeFirstString(out name)
                && text.TryTakeFirst(',')
                && text.TryTakeFirst(_contentField)
                && text.TryTakeFirst(':');
        }
        else
        {
            // "content": CONTENT, "name": "..."
            matches =
                text.TryTakeFirst(_contentField)
                && text.TryTakeFirst(':')
                && text.TryTakeLastString(out name)
                && text.TryTakeLast(':')
                && text.TryTakeLast(_nameField)
                && text.TryTakeLast(',');
        }

        content = text.Rest;
        return matches && !content.IsEmpty;
    }

    private static byte[] Quote(string field) => Encoding.UTF8.GetBytes($"\"{JsonEncodedText.Encode(field)}\"");
}
