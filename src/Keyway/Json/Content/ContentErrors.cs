using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace Keyway;

/// <summary>Explains bad content: what was expected, what was found, and where. It never repeats a value.</summary>
internal static partial class ContentErrors
{
    public static InvalidContentException Missing(ActionInfo action, ContentPlace place, JsonValueKind found) =>
        Create(action, place.Line, place, "", action.ContentType, $"is {JsonText.Describe(found)}", cause: null);

    public static InvalidContentException Surplus(ActionInfo action, ContentPlace place, JsonTokenType found) =>
        Create(action, place.Line, place, "", expected: null, $"is {JsonText.Describe(found)}", cause: null);

    /// <summary>
    /// The serializer reports a path, but for a constructor parameter it names the enclosing type. So this follows the
    /// path through the JSON and the contract side by side.
    /// </summary>
    public static InvalidContentException From(
        Exception cause,
        ActionInfo action,
        ContentPlace place,
        JsonTypeInfo contract,
        ReadOnlySpan<byte> json,
        JsonReaderOptions options
    )
    {
        if (cause is StrayEnumException stray)
        {
            return Create(
                action,
                place.Line,
                place,
                stray.Place,
                stray.Expected.Type,
                $"is not {EnumInfo.Of(stray.Expected)}",
                cause
            );
        }

        var reader = new Utf8JsonReader(json, options);
        using var document = JsonDocument.ParseValue(ref reader);
        string innerPath = (cause as JsonException)?.Path?[1..] ?? "";
        if (cause is NullItemException { Property: { } property })
        {
            innerPath += ContentPlace.Step(property);
        }

        long? line = place.Line + ((cause as JsonException)?.LineNumber ?? 0);
        if (!Utf8.IsValid(json))
        {
            return Create(
                action,
                line,
                place,
                innerPath,
                expected: null,
                $"cannot be read. {JsonText.NotUtf8.TrimEnd('.')}",
                cause
            );
        }

        var (found, expected) = Follow(innerPath, document.RootElement, contract);
        if (cause is JsonException and not NullItemException && FirstMissing(found, expected) is { } missing)
        {
            return Create(
                action,
                line,
                place,
                innerPath + ContentPlace.Step(missing.Name),
                missing.PropertyType,
                "is missing",
                cause
            );
        }

        string? problem = cause switch
        {
            NullItemException => "holds a null",
            _ when found is null || (found.Value.ValueKind != JsonValueKind.Null && HasOwnReason(cause)) =>
                $"was refused: {JsonText.Reason(cause).TrimEnd('.')}",
            JsonException { InnerException: FormatException } =>
                $"is {JsonText.Describe(found.Value.ValueKind)} of another form or range",
            JsonException when EnumInfo.Of(expected) is { Members: not [] } values =>
                $"is {JsonText.Describe(found.Value.ValueKind)}, and not {values}",
            JsonException when expected?.Type == typeof(string) && found.Value.ValueKind == JsonValueKind.String =>
                "holds half of a surrogate pair",
            JsonException => null,
            _ => "was refused by its constructor or converter",
        };
        Type? expectedType = cause.InnerException is KeywayException ? null : expected?.Type;
        if (problem is not null)
        {
            return Create(action, line, place, innerPath, expectedType, problem, cause);
        }

        // Nothing is wrong with the value but its kind.
        JsonValueKind kind = found!.Value.ValueKind;
        bool isMisplacedString = kind == JsonValueKind.String && innerPath.Length > 0 && expectedType is not null;
        return Create(
            action,
            line,
            place,
            innerPath,
            expectedType,
            $"is {JsonText.Describe(kind)}",
            cause,
            isMisplacedString
        );
    }

    /// <summary>
    /// The error's message, for a value that was sent as plain text, as in a query. Every such value is a string, so
    /// "is a string" would tell its sender nothing.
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

    private static string Sentence(ActionInfo action, string path, string problem)
    {
        string takes = action.ContentType is null ? "no content" : TypeNames.Of(action.ContentType);
        return $"{action} takes {takes}, but {ErrorText.Tame(path)} {problem}";
    }

    private static InvalidContentException Create(
        ActionInfo action,
        long? line,
        ContentPlace place,
        string innerPath,
        Type? expected,
        string problem,
        Exception? cause,
        bool isMisplacedString = false
    )
    {
        string path = place.JsonPath + innerPath;
        problem += innerPath.Length > 0 && expected is not null ? $" (expected {TypeNames.Of(expected)})." : ".";
        Dictionary<string, string[]> errors = new() { [innerPath.TrimStart('.')] = [$"The value {problem}"] };
        return new InvalidContentException(action, Sentence(action, path, problem), errors, line, cause)
        {
            JsonPath = path,
            ExpectedType = expected,
            IsMisplacedString = isMisplacedString,
        };
    }

    /// <summary>Whether the exception's text is about the input. Any other may hold details that a sender must not see.</summary>
    private static bool HasOwnReason(Exception cause) =>
        cause switch
        {
            JsonException => !cause.Message.StartsWith(
                "The JSON value could not be converted",
                StringComparison.Ordinal
            ),
            _ => cause is ArgumentException or FormatException or NotSupportedException,
        };

    private static (JsonElement? Found, JsonTypeInfo? Expected) Follow(
        string path,
        JsonElement root,
        JsonTypeInfo contract
    )
    {
        JsonElement? found = root;
        JsonTypeInfo? expected = contract;
        foreach (Match step in Steps().Matches(path))
        {
            expected = Narrow(expected, found);
            string name = step.Groups["name"].Value;
            found = found switch
            {
                { ValueKind: JsonValueKind.Array } array
                    when int.TryParse(step.Groups["index"].Value, CultureInfo.InvariantCulture, out int index)
                        && index < array.GetArrayLength() => array[index],
                { ValueKind: JsonValueKind.Object } parent => JsonTypes.Property(
                    parent,
                    name,
                    StringComparison.Ordinal
                ),
                _ => null,
            };
            Type? next = expected?.ElementType
                ?? expected
                    ?.Properties.FirstOrDefault(property => property.Name.Equals(name, Comparison(contract)))
                    ?.PropertyType;
            expected =
                next is not null
                && contract.Options.TryGetTypeInfo(Nullable.GetUnderlyingType(next) ?? next, out JsonTypeInfo? info)
                    ? info
                    : null;
        }

        return (found, Narrow(expected, found));
    }

    private static JsonTypeInfo? Narrow(JsonTypeInfo? type, JsonElement? value) =>
        type is null ? null : JsonTypes.Derived(type, value);

    private static JsonPropertyInfo? FirstMissing(JsonElement? found, JsonTypeInfo? expected) =>
        found is { ValueKind: JsonValueKind.Object } value
            ? expected?.Properties.FirstOrDefault(property =>
                property.IsRequired && JsonTypes.Property(value, property.Name, Comparison(expected)) is null
            )
            : null;

    private static StringComparison Comparison(JsonTypeInfo contract) =>
        contract.Options.PropertyNameCaseInsensitive ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal;

    [GeneratedRegex(@"\G(?:\.(?<name>[^.\[]*)|\[(?<index>[0-9]+)\]|\['(?<name>.*?)'\])", RegexOptions.Singleline)]
    private static partial Regex Steps();
}
