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

    private TwoFieldEnvelope(string name, string content)
    {
        _nameField = Encoding.UTF8.GetBytes($"\"{JsonEncodedText.Encode(name)}\"");
        _contentField = Encoding.UTF8.GetBytes($"\"{JsonEncodedText.Encode(content)}\"");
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
        name = default;
        bool isSplit = Take(ref json, "{"u8) && TakeLast(ref json, "}"u8) && (Take(ref json, _nameField)
            ? Take(ref json, ":"u8) && TakeString(ref json, out name) && Take(ref json, ","u8) && Take(ref json, _contentField) && Take(ref json, ":"u8)
            : Take(ref json, _contentField) && Take(ref json, ":"u8) && TakeLastString(ref json, out name) && TakeLast(ref json, ":"u8) && TakeLast(ref json, _nameField) && TakeLast(ref json, ","u8));
        content = json;
        return isSplit && TakeLast(ref content, []);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Take(scoped ref ReadOnlySpan<byte> json, ReadOnlySpan<byte> expected)
    {
        while (json.Length > 0 && JsonText.IsSpace(json[0]))
        {
            json = json[1..];
        }

        bool found = json.StartsWith(expected);
        json = found ? json[expected.Length..] : json;
        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TakeLast(scoped ref ReadOnlySpan<byte> json, ReadOnlySpan<byte> expected)
    {
        while (json.Length > 0 && JsonText.IsSpace(json[^1]))
        {
            json = json[..^1];
        }

        bool found = json.EndsWith(expected);
        json = found ? json[..^expected.Length] : json;
        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TakeString(scoped ref ReadOnlySpan<byte> json, out ReadOnlySpan<byte> text)
    {
        int end = Take(ref json, "\""u8) ? json.IndexOf((byte)'"') : -1;
        text = json[..Math.Max(end, 0)];
        json = json[(end + 1)..];
        return end >= 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TakeLastString(scoped ref ReadOnlySpan<byte> json, out ReadOnlySpan<byte> text)
    {
        int start = TakeLast(ref json, "\""u8) ? json.LastIndexOf((byte)'"') : -1;
        text = json[(start + 1)..];
        json = json[..Math.Max(start, 0)];
        return start >= 0;
    }
}
