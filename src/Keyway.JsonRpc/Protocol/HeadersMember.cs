using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Keyway.JsonRpc;

/// <summary>
/// Writes and reads the value of a call's "headers" member, such as <c>{"Tenant": "acme"}</c>. The member is Keyway's
/// own addition to the protocol. A peer may use the same name for something else, so a value that is not an object of
/// strings is no error: it only holds no headers.
/// </summary>
internal static class HeadersMember
{
    // The default escaping would spend six bytes on each "+" of a Base64 text.
    private static JsonWriterOptions FewEscapes => new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>Gives the member's value, or empty bytes if there are no headers.</summary>
    public static byte[] ToJson(IReadOnlyDictionary<string, string> headers)
    {
        if (headers.Count == 0)
        {
            return [];
        }

        using var json = PooledBuffer.Take();
        using var writer = new Utf8JsonWriter(json, FewEscapes);
        writer.WriteStartObject();
        foreach (var (name, value) in headers)
        {
            writer.WriteString(name, value);
        }

        writer.WriteEndObject();
        writer.Flush();
        return json.Span.ToArray();
    }

    /// <summary>
    /// Gives the headers in a member's value, without those that break the <see cref="HeaderRules"/>.
    /// </summary>
    /// <param name="json">Well-formed JSON, or empty bytes if the message has no such member.</param>
    public static IReadOnlyDictionary<string, string> Read(ReadOnlySpan<byte> json)
    {
        if (!IsObjectOfStrings(json))
        {
            return HeaderSets.Empty;
        }

        List<KeyValuePair<string, string>> headers = [];
        var reader = new Utf8JsonReader(json);
        reader.Read();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            string? name = GetStringIfAscii(ref reader);
            reader.Read();
            string? value = GetStringIfAscii(ref reader);
            if (name is not null && value is not null && HeaderRules.MayBeSent(name, value))
            {
                headers.Add(KeyValuePair.Create(name, value));
            }
        }

        return HeaderSets.Copy(headers);
    }

    /// <summary>Whether a member's value holds headers, and has more bytes than the limit.</summary>
    public static bool IsTooLarge(ReadOnlySpan<byte> json, int maxSize) =>
        json.Length > maxSize && IsObjectOfStrings(json);

    /// <summary>The words of the refusal for headers that are too large.</summary>
    public static string DescribeTooLarge(int maxSize) =>
        $"The call's headers are larger than the limit of {maxSize} bytes (MaxHeaderSize).";

    private static bool IsObjectOfStrings(ReadOnlySpan<byte> json)
    {
        if (!RawJson.IsObject(json))
        {
            return false;
        }

        var reader = new Utf8JsonReader(json);
        reader.Read();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            reader.Read();
            if (reader.TokenType != JsonTokenType.String)
            {
                return false;
            }
        }

        return true;
    }

    // GetString throws for text that is not valid Unicode. Valid headers are ASCII, so any other text is skipped
    // without being decoded. That way a peer cannot slow us down by causing an exception for each entry.
    private static string? GetStringIfAscii(ref Utf8JsonReader reader)
    {
        bool isAscii = Ascii.IsValid(reader.ValueSpan) && !HasEscapeBeyondAscii(reader.ValueSpan);
        return isAscii ? reader.GetString() : null;
    }

    private static bool HasEscapeBeyondAscii(ReadOnlySpan<byte> text)
    {
        int backslash = text.IndexOf((byte)'\\');
        while (backslash >= 0)
        {
            ReadOnlySpan<byte> escape = text[(backslash + 1)..];

            // ASCII is the escapes from \u0000 to \u007F.
            bool isAsciiCode = escape is [(byte)'u', (byte)'0', (byte)'0', <= (byte)'7', ..];
            if (escape[0] == 'u' && !isAsciiCode)
            {
                return true;
            }

            // The escaped character is passed over, because it may itself be a backslash.
            text = escape[1..];
            backslash = text.IndexOf((byte)'\\');
        }

        return false;
    }
}
