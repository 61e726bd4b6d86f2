using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using System.Text.Unicode;

namespace Keyway;

/// <summary>
/// Works out what is wrong with a content, from the exception that reading it threw. The serializer's exceptions say
/// little beyond a path, so this looks at the JSON value and the type that stand at that path.
/// </summary>
internal static class ContentDiagnosis
{
    // The serializer's message starts like this when it has no reason to give.
    private const string StockMessage = "The JSON value could not be converted";

    public static ContentFault Explain(
        Exception cause,
        JsonTypeInfo contentType,
        ReadOnlySpan<byte> json,
        JsonReaderOptions options
    )
    {
        // The content holds a value that its enum does not have. An EnumInfo prints as the list of the members, so the
        // problem reads "is not one of 0 for Small, 1 for Large".
        if (cause is StrayEnumException stray)
        {
            return new ContentFault(stray.PathInContent, stray.EnumType.Type, $"is not {EnumInfo.Of(stray.EnumType)}");
        }

        var reader = new Utf8JsonReader(json, options);
        using var document = JsonDocument.ParseValue(ref reader);
        string path = PathOf(cause);
        if (!Utf8.IsValid(json))
        {
            return new ContentFault(path, ExpectedType: null, $"cannot be read. {WithoutFullStop(JsonText.NotUtf8)}");
        }

        var site = FaultSite.Find(path, document.RootElement, contentType);

        // For a missing field, the serializer's path ends at the object that lacks it, so the field's name is added.
        if (cause is JsonException and not NullItemException && site.FirstMissingField() is { } missing)
        {
            return new ContentFault(path + ContentPlace.Step(missing.Name), missing.PropertyType, "is missing");
        }

        return ExplainValue(cause, path, site);
    }

    /// <summary>Gives the JSON path from the content to the value that an exception is about, with no "$".</summary>
    private static string PathOf(Exception cause)
    {
        string path = (cause as JsonException)?.Path?[1..] ?? "";

        // A null item in a collection is found only after the object that has the collection was read. So the
        // serializer's path ends at that object, and the collection's field is added.
        if (cause is NullItemException { Field: { } field })
        {
            return path + ContentPlace.Step(field);
        }

        return path;
    }

    private static ContentFault ExplainValue(Exception cause, string path, FaultSite site)
    {
        // A content may hold a Keyway message as a property. The error of that message already says what was expected.
        bool isFromInnerMessage = cause.InnerException is KeywayException;
        Type? expectedType = isFromInnerMessage ? null : site.Expected?.Type;
        if (cause is NullItemException)
        {
            return new ContentFault(path, expectedType, "holds a null");
        }

        // The exception's own reason is quoted if there is no value to describe, or if the reason suits the sender.
        // A null is always described below, in our own words.
        JsonValueKind kind = site.Found?.ValueKind ?? JsonValueKind.Undefined;
        bool hasUsefulReason = kind != JsonValueKind.Null && HasReasonForSender(cause);
        if (site.Found is null || hasUsefulReason)
        {
            return new ContentFault(path, expectedType, $"was refused: {WithoutFullStop(JsonText.Reason(cause))}");
        }

        if (SpecificProblem(cause, kind, site.Expected) is { } problem)
        {
            return new ContentFault(path, expectedType, problem);
        }

        // Nothing is wrong with the value but its kind.
        return new ContentFault(path, expectedType, $"is {JsonText.Describe(kind)}")
        {
            IsMisplacedString = kind == JsonValueKind.String && path.Length > 0 && expectedType is not null,
        };
    }

    /// <summary>Words the problem, if there is more to say than that the value is of the wrong kind.</summary>
    private static string? SpecificProblem(Exception cause, JsonValueKind found, JsonTypeInfo? expected)
    {
        if (cause is not JsonException)
        {
            return "was refused by its constructor or converter";
        }

        if (cause.InnerException is FormatException)
        {
            return $"is {JsonText.Describe(found)} of another form or range";
        }

        if (EnumInfo.Of(expected) is { Members.Length: > 0 } members)
        {
            return $"is {JsonText.Describe(found)}, and not {members}";
        }

        // The text is valid UTF-8, so a JSON string can fail to be read as a string for only one reason: it has an
        // escape such as "\uD800" with no second half.
        if (expected?.Type == typeof(string) && found == JsonValueKind.String)
        {
            return "holds half of a surrogate pair";
        }

        return null;
    }

    /// <summary>
    /// Whether the exception's message says what is wrong with the input. The messages of other kinds of exception may
    /// hold details that a sender must not see.
    /// </summary>
    private static bool HasReasonForSender(Exception cause)
    {
        if (cause is JsonException)
        {
            return !cause.Message.StartsWith(StockMessage, StringComparison.Ordinal);
        }

        return cause is ArgumentException or FormatException or NotSupportedException;
    }

    private static string WithoutFullStop(string sentence) => sentence.TrimEnd('.');
}
