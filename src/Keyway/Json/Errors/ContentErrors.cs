using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Keyway;

/// <summary>
/// Makes the errors for bad content. Each says what was expected, what was found and where, and never repeats a value:
/// "orders.create takes NewOrder, but $.content.count is a string (expected int)."
/// </summary>
internal static class ContentErrors
{
    /// <summary>The error for a content that is absent or null, though the action needs one.</summary>
    public static InvalidContentException Missing(ActionInfo action, ContentPlace place, JsonValueKind found)
    {
        var fault = new ContentFault(Path: "", action.ContentType, $"is {JsonText.Describe(found)}");
        return Create(action, place, fault, cause: null);
    }

    /// <summary>The error for a content that is there, though the action takes none.</summary>
    public static InvalidContentException Surplus(ActionInfo action, ContentPlace place, JsonTokenType found)
    {
        var fault = new ContentFault(Path: "", ExpectedType: null, $"is {JsonText.Describe(found)}");
        return Create(action, place, fault, cause: null);
    }

    /// <summary>The error for a content whose reading threw an exception.</summary>
    public static InvalidContentException From(
        Exception cause,
        ActionInfo action,
        ContentPlace place,
        JsonTypeInfo contentType,
        ReadOnlySpan<byte> json,
        JsonReaderOptions options
    )
    {
        ContentFault fault = ContentDiagnosis.Explain(cause, contentType, json, options);
        return Create(action, place, fault, cause);
    }

    /// <summary>
    /// Rewords the error for a value that was sent as plain text, as in <c>?count=abc</c>. Every such value is a
    /// string, so "is a string" would tell its sender nothing, and becomes "does not spell a value of its type". Any
    /// other error keeps its message.
    /// </summary>
    public static string MessageForText(InvalidContentException error)
    {
        if (!error.IsMisplacedString)
        {
            return error.Message;
        }

        string problem = $"does not spell a value of its type (expected {TypeNames.Of(error.ExpectedType!)}).";
        return Sentence(error.Action, error.JsonPath!, problem);
    }

    private static InvalidContentException Create(
        ActionInfo action,
        ContentPlace place,
        ContentFault fault,
        Exception? cause
    )
    {
        // The sentence already names the type of the content itself, so only the type of a part is added.
        string problem = $"{fault.Problem}.";
        if (fault.Path.Length > 0 && fault.ExpectedType is not null)
        {
            problem = $"{fault.Problem} (expected {TypeNames.Of(fault.ExpectedType)}).";
        }

        string path = place.JsonPath + fault.Path;
        string message = Sentence(action, path, problem);
        Dictionary<string, string[]> errorsByField = new() { [fault.Path.TrimStart('.')] = [$"The value {problem}"] };
        long linesIntoContent = (cause as JsonException)?.LineNumber ?? 0;
        return new InvalidContentException(action, message, errorsByField, place.Line + linesIntoContent, cause)
        {
            JsonPath = path,
            ExpectedType = fault.ExpectedType,
            IsMisplacedString = fault.IsMisplacedString,
        };
    }

    private static string Sentence(ActionInfo action, string path, string problem)
    {
        // The path may hold field names that the sender chose. Tame shortens it and escapes control characters.
        string takes = action.ContentType is null ? "no content" : TypeNames.Of(action.ContentType);
        return $"{action} takes {takes}, but {ErrorText.Tame(path)} {problem}";
    }
}
