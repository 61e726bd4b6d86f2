using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;

namespace Keyway;

/// <summary>
/// Recognizes a message of just two fields, <c>{"name": "...", "content": ...}</c> in either order, by its fixed bytes,
/// so that only the content is parsed and only once. Anything else is left to <see cref="EnvelopeScan{TSchema}"/>.
/// </summary>
internal sealed class TwoFieldEnvelope
{
    private readonly byte[] _nameField;
    private readonly byte[] _contentField;
    private readonly byte[] _beforeName;
    private readonly byte[] _afterName;

    private TwoFieldEnvelope(string name, string content)
    {
        _nameField = Encoding.UTF8.GetBytes($"\"{JsonEncodedText.Encode(name)}\"");
        _contentField = Encoding.UTF8.GetBytes($"\"{JsonEncodedText.Encode(content)}\"");
        _beforeName = [.. "{"u8, .. _nameField, .. ":\""u8];
        _afterName = [.. "\","u8, .. _contentField, .. ":"u8];
    }

    public static TwoFieldEnvelope? For(MessageFormat format) =>
        format.Root is { IsContent: false, Children: [{ NamePart: 0 } name, { IsContent: true, Children: [] } content] }
            ? new TwoFieldEnvelope(name.Token, content.Token)
            : null;

    /// <summary>
    /// Cuts the message at the fixed bytes. The cut is right only if the name is a plain string and the content is
    /// exactly one JSON value, which the caller proves by finding the name and by reading the content to its end.
    /// </summary>
    public bool TrySplit(ReadOnlySpan<byte> json, out ReadOnlySpan<byte> name, out ReadOnlySpan<byte> content)
    {
        // The spelling that serializers write has no spaces, and two comparisons find it.
        if (
            json.StartsWith(_beforeName)
            && json[^1] == '}'
            && json[_beforeName.Length..].IndexOf((byte)'"') is >= 0 and var length
            && json[(_beforeName.Length + length)..].StartsWith(_afterName)
        )
        {
            name = json.Slice(_beforeName.Length, length);
            content = json[(_beforeName.Length + length + _afterName.Length)..^1];
            return true;
        }

        return TrySplitAnySpelling(json, out name, out content);
    }

    private bool TrySplitAnySpelling(
        ReadOnlySpan<byte> json,
        out ReadOnlySpan<byte> name,
        out ReadOnlySpan<byte> content
    )
    {
        // Each step takes a position and gives the next one, or -1 from the first mismatch on.
        int start = After(json, 0, '{');
        int end = Before(json, json.Length, '}');
        int nameStart,
            nameEnd;
        if (After(json, start, _nameField) is >= 0 and var afterField)
        {
            nameStart = After(json, After(json, afterField, ':'), '"');
            nameEnd = nameStart < 0 ? -1 : nameStart + json[nameStart..].IndexOf((byte)'"');
            start = After(json, After(json, After(json, nameEnd + 1, ','), _contentField), ':');
        }
        else
        {
            start = After(json, After(json, start, _contentField), ':');
            nameEnd = Before(json, end, '"');
            nameStart = nameEnd < 0 ? -1 : json[..nameEnd].LastIndexOf((byte)'"') + 1;
            end = Before(json, Before(json, Before(json, nameStart - 1, ':'), _nameField), ',');
        }

        bool isSplit = nameStart > 0 && nameEnd >= nameStart && start >= 0 && end > start;
        name = isSplit ? json[nameStart..nameEnd] : default;
        content = isSplit ? json[start..end] : default;
        return isSplit;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int After(ReadOnlySpan<byte> json, int at, char expected) =>
        (uint)(at = SkipSpace(json, at, 1)) < json.Length && json[at] == expected ? at + 1 : -1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Before(ReadOnlySpan<byte> json, int at, char expected) =>
        (uint)(at = SkipSpace(json, at - 1, -1)) < json.Length && json[at] == expected ? at : -1;

    private static int After(ReadOnlySpan<byte> json, int at, byte[] expected) =>
        (at = SkipSpace(json, at, 1)) >= 0 && json[at..].StartsWith(expected) ? at + expected.Length : -1;

    private static int Before(ReadOnlySpan<byte> json, int at, byte[] expected) =>
        (at = SkipSpace(json, at - 1, -1)) >= 0 && json[..(at + 1)].EndsWith(expected) ? at + 1 - expected.Length : -1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SkipSpace(ReadOnlySpan<byte> json, int at, int step)
    {
        while ((uint)at < json.Length && JsonText.IsSpace(json[at]))
        {
            at += step;
        }

        return at;
    }
}
