using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;

namespace Keyway;

/// <summary>Facts about JSON text, and the words that errors use for them.</summary>
internal static class JsonText
{
    public const string NotUtf8 = "The text is not valid UTF-8; save it as UTF-8 or UTF-16.";

    private static readonly Encoding[] WideEncodings =
    [
        // UTF-32 comes first because its little-endian mark starts with UTF-16's.
        .. new[] { 12000, 12001, 1200, 1201 }.Select(codePage =>
            // A control character is illegal anywhere in JSON, so damaged text fails its message and is not silently mended.
            Encoding.GetEncoding(codePage, EncoderFallback.ExceptionFallback, new DecoderReplacementFallback("\u0001"))
        ),
    ];

    public static ReadOnlySpan<byte> Utf8Mark => "\uFEFF"u8;

    public static bool IsSpace(byte b) => b <= ' ' && b is (byte)' ' or (byte)'\t' or (byte)'\r' or (byte)'\n';

    public static bool IsBlank(ReadOnlySpan<byte> json) => json.IsEmpty || !json.ContainsAnyExcept(" \t\r\n"u8);

    public static int CountLines(ReadOnlySpan<byte> json) => json.Count((byte)'\n');

    /// <summary>Detects UTF-16 and UTF-32 by a byte-order mark, or by the zero bytes of a first character in ASCII.</summary>
    public static Encoding? DetectWideEncoding(ReadOnlySpan<byte> start) =>
        start switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => WideEncodings[0],
            [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] => WideEncodings[1],
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => WideEncodings[2],
            [0xFE, 0xFF, ..] or [0, not 0, ..] => WideEncodings[3],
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

    /// <summary>How many bytes of byte-order mark the text starts with.</summary>
    public static int MarkLength(ReadOnlySpan<byte> json) => json.StartsWith(Utf8Mark) ? Utf8Mark.Length : 0;

    public static string Describe(JsonTokenType token) =>
        Describe(
            token switch
            {
                JsonTokenType.StartObject => JsonValueKind.Object,
                JsonTokenType.StartArray => JsonValueKind.Array,
                JsonTokenType.String => JsonValueKind.String,
                JsonTokenType.Number => JsonValueKind.Number,
                JsonTokenType.Null => JsonValueKind.Null,
                _ => JsonValueKind.True,
            }
        );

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

    /// <summary>The serializer's own words, less its position, which counts from zero and from the wrong place.</summary>
    public static string Reason(Exception exception) =>
        ErrorText.Tame(
            exception.Message.Split(
                [" Path: ", " LineNumber: ", " Change the reader options."],
                2,
                StringSplitOptions.None
            )[0]
        );

    public static string TooLarge(int limit) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"The message is larger than the limit of {limit} bytes (MaxMessageSize)."
        );

    public static InvalidMessageException NotAMessage(JsonException exception, ReadOnlySpan<byte> json, long? line) =>
        exception switch
        {
            EnvelopeException envelope => new(envelope.Message, line + CountLines(json[..envelope.Offset])),
            _ when IsBlank(json) => new("The message is empty.", line),
            _ => new(
                $"The message cannot be read as JSON{(line is null ? Position(exception) : "")}. {(Utf8.IsValid(json) ? Reason(exception) : NotUtf8)}",
                line + exception.LineNumber,
                exception
            ),
        };

    /// <summary>Where the text stopped being JSON, in words to follow a verb.</summary>
    public static string Position(JsonException exception) =>
        exception is { LineNumber: { } line, BytePositionInLine: { } place }
            ? string.Create(CultureInfo.InvariantCulture, $" at byte {place + 1} of line {line + 1}")
            : "";
}
