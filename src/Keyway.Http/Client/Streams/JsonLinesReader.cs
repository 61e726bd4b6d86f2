using System.Runtime.CompilerServices;

namespace Keyway.Http;

/// <summary>Reads JSON Lines. Blank lines are keep-alives, and the last line needs no line break.</summary>
internal static class JsonLinesReader
{
    // A line may exceed the limit on its JSON by a byte order mark and a carriage return.
    private const int RoomAroundJson = 4;

    public static async IAsyncEnumerable<StreamEvent> ReadAsync(
        Stream body,
        int maxSize,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        var lines = new LineReader(body, maxSize + RoomAroundJson, returnEndsLine: false);
        while (await lines.ReadAsync(cancellationToken).ConfigureAwait(false))
        {
            yield return ToEvent(lines.Line, maxSize);
        }

        yield return ToEvent(lines.Rest, maxSize);
    }

    private static StreamEvent ToEvent(ReadOnlyMemory<byte> line, int maxSize)
    {
        ReadOnlyMemory<byte> json = line.Trim(" \t\r"u8);
        if (json.Length > maxSize)
        {
            throw LineReader.TooLarge();
        }

        return json.IsEmpty ? default : new StreamEvent { Data = json };
    }
}
