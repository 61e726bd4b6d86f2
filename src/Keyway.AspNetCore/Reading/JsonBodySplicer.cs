using System.Text;
using System.Text.Json;
using Keyway.Http;

namespace Keyway.AspNetCore;

/// <summary>
/// Joins a JSON body to the values from the rest of its request, in the body's own buffer. With the id 7 in the route,
/// the body <c>{"note":"x"}</c> becomes <c>{"id":7,"note":"x"}</c>. The body is scanned, but never parsed into a tree or
/// written again.
/// </summary>
internal sealed class JsonBodySplicer(HttpBinding binding, JsonContract contract)
{
    private const byte Space = (byte)' ';

    private readonly JsonReaderOptions _readerOptions = new() { MaxDepth = contract.ReaderOptions.MaxDepth };

    // Such as "note": for a body that is the property Note.
    private readonly byte[]? _bodyFieldName = binding.BodyProperty is { } property
        ? Encoding.UTF8.GetBytes($"\"{JsonEncodedText.Encode(property.Field)}\":")
        : null;

    private static ReadOnlySpan<byte> Blanks => " \t\r\n"u8;

    /// <summary>Turns a body into the content. Gives null, or the error if the body cannot be a part of it.</summary>
    /// <param name="body">The body, which is not blank.</param>
    /// <param name="values">A JSON object with the values from outside the body. This method changes it.</param>
    /// <exception cref="JsonException">The body is not JSON.</exception>
    public WireError? Splice(PooledBuffer body, PooledBuffer values)
    {
        Span<byte> json = body.Span;
        int byteOrderMarkLength = JsonText.MarkLength(json);
        json[..byteOrderMarkLength].Fill(Space);
        json = json[byteOrderMarkLength..];

        // The object is opened again, by taking off its closing brace.
        bool hasValues = values.Length > "{}".Length;
        values.Truncate(values.Length - 1);

        if (_bodyFieldName is not null)
        {
            // A body such as 1,"id":2 must not add fields, so it is checked to be one value.
            ScanValue(json);
            values.Append(hasValues ? ","u8 : ""u8);
            values.Append(_bodyFieldName);
            body.Append("}"u8);
        }
        else if (json.TrimStart(Blanks).StartsWith("{"u8))
        {
            ContinueObject(json, hasValues);
        }
        else
        {
            return RequestErrorWording.BodyIsNoObject(ScanValue(json));
        }

        body.Prepend(values.Span);
        return null;
    }

    /// <summary>Checks that the bytes are exactly one JSON value, and gives its first token.</summary>
    private JsonTokenType ScanValue(ReadOnlySpan<byte> json)
    {
        var reader = new Utf8JsonReader(json, _readerOptions);
        reader.Read();
        JsonTokenType first = reader.TokenType;
        reader.Skip();
        RequireEnd(ref reader);
        return first;
    }

    /// <summary>
    /// Rewrites an object so that its fields continue another object. A field that has another place, such as the
    /// route, is blanked out. Otherwise an id in the body would get past whatever was checked on the URL.
    /// </summary>
    private void ContinueObject(Span<byte> json, bool followsField)
    {
        var reader = new Utf8JsonReader(json, _readerOptions);
        reader.Read();
        json[(int)reader.TokenStartIndex] = Space;

        // A field's separator is the comma before it. The first field has the place of the opening brace instead.
        int separator = (int)reader.TokenStartIndex;
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            bool isBound = IsBound(ref reader);
            reader.Skip();
            int end = (int)reader.BytesConsumed;
            if (isBound)
            {
                json[separator..end].Fill(Space);
            }
            else
            {
                json[separator] = followsField ? (byte)',' : Space;
                followsField = true;
            }

            separator = json.Length - json[end..].TrimStart(Blanks).Length;
        }

        RequireEnd(ref reader);
    }

    private bool IsBound(ref Utf8JsonReader name)
    {
        if (name.ValueIsEscaped || !Ascii.IsValid(name.ValueSpan))
        {
            return binding.IsBound(name.GetString()!);
        }

        foreach (BoundValue value in binding.Values)
        {
            if (Ascii.EqualsIgnoreCase(name.ValueSpan, value.Utf8Field))
            {
                return true;
            }
        }

        return false;
    }

    // The reader throws if anything but blanks follows the value.
    private static void RequireEnd(ref Utf8JsonReader reader) => reader.Read();
}
