using System.Text.Json;
using Keyway.Http;

namespace Keyway.AspNetCore;

/// <summary>
/// Words the errors about a request from which <see cref="ContentAssembler"/> makes a content. The caller never saw
/// the assembled JSON, so these errors speak of the request.
/// </summary>
internal static class RequestErrorWording
{
    /// <summary>The error for a request that holds malformed JSON, a malformed form or undecodable text.</summary>
    public static WireError Unreadable(Exception exception)
    {
        string asJson = exception is JsonException malformed ? " as JSON" + JsonText.Position(malformed) : "";
        string reason = JsonText.Reason(exception);
        return new WireError(ErrorKind.InvalidMessage, $"The request cannot be read{asJson}. {reason}");
    }

    public static WireError BodyIsNoObject(JsonTokenType found) =>
        new(ErrorKind.InvalidMessage, $"The body must be an object, but is {JsonText.Describe(found)}.");

    /// <summary>
    /// If an error is about one invalid value, adds where that value stood in the request, as in "That is limit in the
    /// query." An error about the body, or about several fields, is returned as it is.
    /// </summary>
    public static WireError NameThePlace(WireError invalidContent, HttpBinding binding)
    {
        if (invalidContent.Errors is not { Count: 1 } errorsByPath)
        {
            return invalidContent;
        }

        // A path such as "filter.tags[0]" begins with the content's own field.
        string field = errorsByPath.Keys.First().Split('.', '[')[0];
        BoundValue? source = Array.Find(binding.Values, bound =>
            bound.Place != Place.Body && SuppliesField(bound, field)
        );
        if (source is null)
        {
            return invalidContent;
        }

        // The error's own message may say that the value "is a string", but in a URL or a header every value is one.
        // MessageForText gives a message that says "does not spell a value of its type" instead.
        string fault = ContentErrors.MessageForText(invalidContent.ContentError!);
        string place = source.Place.ToString().ToLowerInvariant();
        return invalidContent with { Message = $"{fault} That is {source.Name} in the {place}." };
    }

    private static bool SuppliesField(BoundValue bound, string field)
    {
        bool isWholeContent = bound.Property is null;
        return isWholeContent || bound.Field == field;
    }
}
