using System.Buffers;
using System.Text.Json;

namespace Keyway.JsonRpc;

/// <summary>
/// The places of the members in a message that is laid out as most libraries write it:
/// <code>
/// {"jsonrpc":"2.0","id":1,"method":"name","params":VALUE}
/// {"jsonrpc":"2.0","id":1,"result":VALUE}
/// </code>
/// VALUE is an object or an array. Such a message is cut at its fixed bytes, so that only VALUE needs a JSON reader.
/// This shortcut never refuses a message: any other message, valid or not, is left to the full reading.
/// </summary>
/// <param name="Id">The place of the id, which is a positive whole number.</param>
/// <param name="Method">The place of the method's name with its quotes. It is empty in a response.</param>
/// <param name="Value">The place of the params or the result.</param>
/// <param name="HasOneParam">Whether the params are known to be an array of exactly one value.</param>
internal readonly record struct UsualLayout(Range Id, Range Method, Range Value, bool HasOneParam)
{
    // One level each for the message, the array of params, and the object in that array.
    private const int DepthNeeded = 3;

    // Printable ASCII without the quote and the backslash: the bytes that stand for themselves in a JSON string.
    private static readonly SearchValues<byte> PlainText = SearchValues.Create(
        " !#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[]^_`abcdefghijklmnopqrstuvwxyz{|}~"u8
    );

    private static ReadOnlySpan<byte> BeforeId => "{\"jsonrpc\":\"2.0\",\"id\":"u8;

    private static ReadOnlySpan<byte> BeforeMethod => ",\"method\":\""u8;

    private static ReadOnlySpan<byte> BeforeParams => "\",\"params\":"u8;

    private static ReadOnlySpan<byte> BeforeResult => ",\"result\":"u8;

    public static bool TryFind(ReadOnlySpan<byte> json, int maxDepth, out UsualLayout layout)
    {
        layout = default;
        if (maxDepth < DepthNeeded || !json.StartsWith(BeforeId))
        {
            return false;
        }

        ReadOnlySpan<byte> fromId = json[BeforeId.Length..];
        bool startsWithNumber = fromId is [>= (byte)'1' and <= (byte)'9', ..];
        bool endsWithObjectOrArray = fromId is [.., (byte)'}' or (byte)']', (byte)'}'];
        if (!startsWithNumber || !endsWithObjectOrArray)
        {
            return false;
        }

        int idEnd = BeforeId.Length + fromId.IndexOfAnyExceptInRange((byte)'0', (byte)'9');
        Range id = BeforeId.Length..idEnd;
        if (json[idEnd..].StartsWith(BeforeMethod))
        {
            return TryFindRequest(json, id, maxDepth, out layout);
        }

        return TryFindResponse(json, id, maxDepth, out layout);
    }

    private static bool TryFindRequest(ReadOnlySpan<byte> json, Range id, int maxDepth, out UsualLayout layout)
    {
        layout = default;
        int nameStart = id.End.Value + BeforeMethod.Length;
        int nameLength = json[nameStart..].IndexOfAnyExcept(PlainText);
        int nameEnd = nameStart + nameLength;
        if (nameLength < 0 || !json[nameEnd..].StartsWith(BeforeParams))
        {
            return false;
        }

        Range nameWithQuotes = (nameStart - 1)..(nameEnd + 1);
        Range place = (nameEnd + BeforeParams.Length)..(json.Length - 1);
        ReadOnlySpan<byte> value = json[place];

        // Checking the object inside [{...}] proves two things in one pass: the array is valid, and has no other item.
        // The depth left for the object is 2 less, because the message and the array each take one level.
        bool mayBeWrappedObject = value is [(byte)'[', (byte)'{', .., (byte)']'];
        bool hasOneParam = mayBeWrappedObject && IsOneObjectOrArray(value[1..^1], maxDepth - 2);
        layout = new UsualLayout(id, nameWithQuotes, place, hasOneParam);
        return hasOneParam || IsOneObjectOrArray(value, maxDepth - 1);
    }

    private static bool TryFindResponse(ReadOnlySpan<byte> json, Range id, int maxDepth, out UsualLayout layout)
    {
        layout = default;
        if (!json[id.End..].StartsWith(BeforeResult))
        {
            return false;
        }

        Range place = (id.End.Value + BeforeResult.Length)..(json.Length - 1);
        layout = new UsualLayout(id, Method: default, place, HasOneParam: false);
        return IsOneObjectOrArray(json[place], maxDepth - 1);
    }

    /// <summary>Whether the bytes are one well-formed object or array, with nothing after it.</summary>
    private static bool IsOneObjectOrArray(ReadOnlySpan<byte> json, int maxDepth)
    {
        if (json is not [(byte)'{' or (byte)'[', ..])
        {
            return false;
        }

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
