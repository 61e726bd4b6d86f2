using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Keyway.Http;

/// <summary>
/// Reads server-sent events, as the HTML standard defines them. The framework's parser is not used, because it has no
/// limit on size, and hides the events without data that can move the place to resume from.
/// </summary>
internal static class EventStreamReader
{
    // A line may exceed the limit on data by a byte order mark and its field's name.
    private const int RoomForName = 16;

    /// <summary>Gives each event that is complete. What a cut leaves of an event is dropped, with its id.</summary>
    /// <param name="body">The response's body.</param>
    /// <param name="maxSize">The most bytes that one event's data may have.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    public static async IAsyncEnumerable<StreamEvent> ReadAsync(
        Stream body,
        int maxSize,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        var lines = new LineReader(body, maxSize + RoomForName, returnEndsLine: true);
        var data = new ArrayBufferWriter<byte>();
        StreamEvent pending = default;
        while (await lines.ReadAsync(cancellationToken).ConfigureAwait(false))
        {
            if (lines.Line.IsEmpty)
            {
                yield return pending;
                pending = default;
                data.ResetWrittenCount();
                continue;
            }

            pending = AddField(pending, lines.Line.Span, data);
            if (data.WrittenCount > maxSize)
            {
                throw LineReader.TooLarge();
            }
        }
    }

    private static StreamEvent AddField(StreamEvent pending, ReadOnlySpan<byte> line, ArrayBufferWriter<byte> data)
    {
        int colon = line.IndexOf((byte)':');
        ReadOnlySpan<byte> name = colon < 0 ? line : line[..colon];
        ReadOnlySpan<byte> value = colon < 0 ? [] : line[(colon + 1)..];
        if (value.StartsWith((byte)' '))
        {
            value = value[1..];
        }

        if (name.SequenceEqual("data"u8))
        {
            data.Write(pending.Data is null ? [] : "\n"u8);
            data.Write(value);
            return pending with { Data = data.WrittenMemory };
        }

        if (name.SequenceEqual("event"u8))
        {
            return pending with { Type = value.IsEmpty ? null : Encoding.UTF8.GetString(value) };
        }

        if (name.SequenceEqual("id"u8) && !value.Contains((byte)0))
        {
            return pending with { Id = Encoding.UTF8.GetString(value) };
        }

        if (name.SequenceEqual("retry"u8) && ParseRetry(value) is { } retry)
        {
            return pending with { Retry = retry };
        }

        // The line is a comment, such as a keep-alive, or a field that the standard tells a client to ignore.
        return pending;
    }

    private static TimeSpan? ParseRetry(ReadOnlySpan<byte> digits)
    {
        if (digits.IsEmpty || digits.ContainsAnyExceptInRange((byte)'0', (byte)'9'))
        {
            return null;
        }

        // A larger number than an int holds is more than 24 days.
        bool fits = int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int milliseconds);
        return TimeSpan.FromMilliseconds(fits ? milliseconds : int.MaxValue);
    }
}
