using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;

namespace Keyway;

/// <summary>
/// Helps with raw JSON text, for every reader in the library: its white space, its encoding, and the words that errors
/// use for its faults.
/// </summary>
internal static class JsonText
{
    public const string NotUtf8 = "The text is not valid UTF-8; save it as UTF-8 or UTF-16.";

    private static readonly Encoding Utf32LittleEndian = StrictEncoding(codePage: 12000);
    private static readonly Encoding Utf32BigEndian = StrictEncoding(codePage: 12001);
    private static readonly Encoding Utf16LittleEndian = StrictEncoding(codePage: 1200);
    private static readonly Encoding Utf16BigEndian = StrictEncoding(codePage: 1201);

    // In the serializer's messages, each of these starts a tail that is of no use to a sender.
    private static readonly string[] MessageTails = [" Path: ", " LineNumber: ", " Change the reader options."];

    /// <summary>The byte-order mark in UTF-8.</summary>
    public static ReadOnlySpan<byte> Utf8Mark => "\uFEFF"u8;

    // Most bytes are greater than a space, so the first comparison rules them out and spares the other four.
    public static bool IsSpace(byte value) =>
        value <= ' ' && value is (byte)' ' or (byte)'\t' or (byte)'\r' or (byte)'\n';

    public static bool IsLineBreak(byte value) => value is (byte)'\r' or (byte)'\n';

    public static bool IsBlank(ReadOnlySpan<byte> json) => json.IsEmpty || !json.ContainsAnyExcept(" \t\r\n"u8);

    /// <summary>
    /// Counts the line feeds. Add the count to the line on which the text starts to get the line on which it ends.
    /// </summary>
    public static int CountLines(ReadOnlySpan<byte> json) => json.Count((byte)'\n');

    /// <summary>
    /// Detects UTF-16 and UTF-32, by a byte-order mark or by the zero bytes of a first character in ASCII. It gives
    /// null for UTF-8.
    /// </summary>
    public static Encoding? DetectWideEncoding(ReadOnlySpan<byte> start) =>
        start switch
        {
            // UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
            [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => Utf32LittleEndian,
            [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] => Utf32BigEndian,
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Utf16LittleEndian,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Utf16BigEndian,
            _ => null,
        };

    /// <summary>Gives the text as UTF-8 with no byte-order mark.</summary>
    public static ReadOnlySpan<byte> AsPlainUtf8(ReadOnlySpan<byte> json)
    {
        if (DetectWideEncoding(json) is { } encoding)
        {
            json = Encoding.UTF8.GetBytes(encoding.GetString(json));
        }

        return json[MarkLength(json)..];
    }

    /// <summary>Tells how many bytes of byte-order mark the text starts with.</summary>
    public static int MarkLength(ReadOnlySpan<byte> json) => json.StartsWith(Utf8Mark) ? Utf8Mark.Length : 0;

    /// <summary>Names the kind of value that starts with a token, as in "an object".</summary>
    public static string Describe(JsonTokenType token)
    {
        JsonValueKind kind = token switch
        {
            JsonTokenType.StartObject => JsonValueKind.Object,
            JsonTokenType.StartArray => JsonValueKind.Array,
            JsonTokenType.String => JsonValueKind.String,
            JsonTokenType.Number => JsonValueKind.Number,
            JsonTokenType.Null => JsonValueKind.Null,

            // Only true and false are left, and both are described as "a boolean".
            _ => JsonValueKind.True,
        };
        return Describe(kind);
    }

    /// <summary>Names a kind of value, in words that can follow "is".</summary>
    public static string Describe(JsonValueKind kind) =>
        kind switch
        {
            JsonValueKind.Object => "an object",
            JsonValueKind.Array => "an array",
            JsonValueKind.String => "a string",
            JsonValueKind.Number => "a number",
            JsonValueKind.Null => "null",
            JsonValueKind.Undefined => "missing",
            _ => "a boolean",
        };

    /// <summary>
    /// Gives the serializer's own words for a fault, without the position that it appends. That position counts from
    /// zero, and from the start of whatever piece the serializer was given.
    /// </summary>
    public static string Reason(Exception exception)
    {
        string withoutTail = exception.Message.Split(MessageTails, count: 2, StringSplitOptions.None)[0];

        // The words may quote the sender's text. Tame shortens them and escapes control characters.
        return ErrorText.Tame(withoutTail);
    }

    /// <summary>The sentence for a message that exceeds <see cref="JsonSettings.MaxMessageSize"/>.</summary>
    public static string TooLarge(int limit) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"The message is larger than the limit of {limit} bytes (MaxMessageSize)."
        );

    /// <summary>Makes the error for text that could not be scanned as a message.</summary>
    /// <param name="exception">What the scan threw.</param>
    /// <param name="json">The text.</param>
    /// <param name="line">The line on which the text starts, if the input has lines.</param>
    public static InvalidMessageException NotAMessage(JsonException exception, ReadOnlySpan<byte> json, long? line)
    {
        // The text is well-formed JSON so far, but is no message: for example, its name is a number.
        if (exception is EnvelopeException envelope)
        {
            return new InvalidMessageException(envelope.Message, line + CountLines(json[..envelope.Offset]));
        }

        if (IsBlank(json))
        {
            return new InvalidMessageException("The message is empty.", line);
        }

        // With line numbers, the new exception names the line of the whole input. The reader's position counts only
        // from the start of this message, so it is left out.
        string position = line is null ? Position(exception) : "";
        string reason = Utf8.IsValid(json) ? Reason(exception) : NotUtf8;
        string message = $"The message cannot be read as JSON{position}. {reason}";
        return new InvalidMessageException(message, line + exception.LineNumber, exception);
    }

    /// <summary>
    /// Tells where the text stopped being JSON, as in " at byte 7 of line 2". It is empty if unknown.
    /// </summary>
    public static string Position(JsonException exception)
    {
        if (exception is not { LineNumber: { } linesBefore, BytePositionInLine: { } bytesBefore })
        {
            return "";
        }

        return string.Create(CultureInfo.InvariantCulture, $" at byte {bytesBefore + 1} of line {linesBefore + 1}");
    }

    // Bytes that cannot be decoded become U+0001, which is illegal anywhere in JSON, so the message that holds them is
    // refused. The usual replacement, U+FFFD, is legal in a string and would hide the damage.
    private static Encoding StrictEncoding(int codePage) =>
        Encoding.GetEncoding(codePage, EncoderFallback.ExceptionFallback, new DecoderReplacementFallback("\u0001"));
}
