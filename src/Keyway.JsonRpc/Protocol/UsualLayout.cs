using System.Buffers;
using System.Text.Json;

namespace Keyway.JsonRpc;

/// <summary>
/// The places in a call or a result that is laid out as most libraries write one. It is cut at its fixed bytes, so that
/// only its last value is parsed.
/// </summary>
/// <param name="Id">A whole number.</param>
/// <param name="Method">A string with no escapes; empty in a result.</param>
/// <param name="Value">The params or the result.</param>
/// <param name="HasOneParam">Whether the params are known to be one value between brackets.</param>
internal readonly record struct UsualLayout(Range Id, Range Method, Range Value, bool HasOneParam)
{
    private static readonly SearchValues<byte> PlainText = SearchValues.Create([
        .. Enumerable.Range(' ', '~' - ' ' + 1).Where(c => c is not ('"' or '\\')).Select(c => (byte)c),
    ]);

    /// <summary>Only ever accepts: any other message, valid or not, is left to the full reading.</summary>
    public static bool TryFind(ReadOnlySpan<byte> json, int maxDepth, out UsualLayout layout)
    {
        layout = default;
        ReadOnlySpan<byte> start = "{\"jsonrpc\":\"2.0\",\"id\":"u8;
        if (
            !json.StartsWith(start)
            || json[start.Length..] is not [> (byte)'0' and <= (byte)'9', .., (byte)'}' or (byte)']', (byte)'}'] rest
            || maxDepth < 3
        )
        {
            return false;
        }

        int idEnd = start.Length + rest.IndexOfAnyExceptInRange((byte)'0', (byte)'9');
        int at = idEnd;
        Range method = default;
        bool isCall = Pass(json, ref at, ",\"method\":\""u8);
        if (isCall)
        {
            int length = Math.Max(json[at..].IndexOfAnyExcept(PlainText), 0);
            method = (at - 1)..(at + length + 1);
            at += length;
        }

        if (!Pass(json, ref at, isCall ? "\",\"params\":"u8 : ",\"result\":"u8))
        {
            return false;
        }

        ReadOnlySpan<byte> value = json[at..^1];
        bool hasOneParam =
            isCall && value is [(byte)'[', (byte)'{', .., (byte)']'] && IsOneValue(value[1..^1], maxDepth - 2);
        layout = new(start.Length..idEnd, method, at..(json.Length - 1), hasOneParam);
        return hasOneParam || (value is [(byte)'{' or (byte)'[', ..] && IsOneValue(value, maxDepth - 1));
    }

    private static bool Pass(ReadOnlySpan<byte> json, ref int at, ReadOnlySpan<byte> text)
    {
        bool isThere = json[at..].StartsWith(text);
        at += isThere ? text.Length : 0;
        return isThere;
    }

    private static bool IsOneValue(ReadOnlySpan<byte> json, int maxDepth)
    {
        var reader = new Utf8JsonReader(json, new JsonReaderOptions { MaxDepth = maxDepth });
        try
        {
            return reader.Read() && reader.TrySkip() && reader.BytesConsumed == json.Length;
        }
        catch (JsonException)
        {
            return false;
        }
    }
}
