using System.Text;
using System.Text.Json;

namespace Keyway;

/// <summary>
/// Recognizes the spelling that serializers produce, <c>{"name":"...","content":...}</c> in either order, by its fixed
/// bytes, so that only the content is parsed and only once. Any other spelling is left to <see cref="EnvelopeScan"/>.
/// </summary>
internal sealed class CompactEnvelope
{
    private readonly byte[] _beforeName;
    private readonly byte[] _afterName;
    private readonly byte[] _beforeContent;
    private readonly byte[] _afterContent;

    private CompactEnvelope(JsonEncodedText name, JsonEncodedText content)
    {
        _beforeName = Encoding.UTF8.GetBytes($"{{\"{name}\":\"");
        _afterName = Encoding.UTF8.GetBytes($"\",\"{content}\":");
        _beforeContent = Encoding.UTF8.GetBytes($"{{\"{content}\":");
        _afterContent = Encoding.UTF8.GetBytes($",\"{name}\":\"");
    }

    public static CompactEnvelope? For(MessageFormat format) =>
        format.Root is { IsContent: false, Children: [{ NamePart: 0 } name, { IsContent: true, Children: [] } content] }
            ? new CompactEnvelope(JsonEncodedText.Encode(name.Token), JsonEncodedText.Encode(content.Token))
            : null;

    /// <summary>
    /// Cuts the message at the fixed bytes. The cut is right only if the name is a plain string and the content is
    /// exactly one JSON value, which the caller proves by finding the name and by reading the content to its end.
    /// </summary>
    public bool TrySplit(ReadOnlySpan<byte> json, out ReadOnlySpan<byte> name, out ReadOnlySpan<byte> content)
    {
        name = content = default;
        if (json is not [.., (byte)'}'])
        {
            return false;
        }

        if (json.StartsWith(_beforeName))
        {
            ReadOnlySpan<byte> rest = json[_beforeName.Length..^1];
            int length = rest.IndexOf((byte)'"');
            if (length < 0 || !rest[length..].StartsWith(_afterName))
            {
                return false;
            }

            name = rest[..length];
            content = rest[(length + _afterName.Length)..];
            return true;
        }

        if (json.StartsWith(_beforeContent) && json[_beforeContent.Length..] is [.. var inner, (byte)'"', (byte)'}'])
        {
            int start = inner.LastIndexOf((byte)'"') + 1;
            if (inner[..start].EndsWith(_afterContent))
            {
                name = inner[start..];
                content = inner[..(start - _afterContent.Length)];
                return true;
            }
        }

        return false;
    }
}
