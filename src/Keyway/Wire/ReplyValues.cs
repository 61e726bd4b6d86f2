using System.Text.Json;

namespace Keyway;

/// <summary>Reads what a server sent: a result, an item of a stream, or the details of a failure.</summary>
internal static class ReplyValues
{
    /// <summary>Reads the value. A part that is no case of its union becomes an <see cref="UnknownCase"/>.</summary>
    public static TValue? ReadReply<TValue>(this RepairingReader<TValue> reader, ref ReadOnlySpan<byte> json)
    {
        // The strict reading comes first, so that a case which only needs a repair is not taken for an unknown one.
        try
        {
            return reader.Read(ref json);
        }
        catch (JsonException)
        {
            using UnknownCaseScope scope = UnknownCaseScope.Allow();
            return reader.Read(ref json);
        }
    }
}
