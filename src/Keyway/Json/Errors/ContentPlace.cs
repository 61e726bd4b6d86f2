namespace Keyway;

/// <summary>Where a content stands in its input, so that an error can give its place in the whole.</summary>
/// <param name="Pointer">The JSON Pointer from the message to the content.</param>
/// <param name="Line">The line on which the content starts, if the input has lines.</param>
internal readonly record struct ContentPlace(string Pointer, long? Line)
{
    /// <summary>The pointer as errors show it: <c>/data/object</c> is <c>$.data.object</c>.</summary>
    public string JsonPath => "$" + string.Concat(JsonPointers.Tokens(Pointer).Select(Step));

    /// <summary>Spells the step to a field in a JSON path: <c>.sku</c>, or <c>['unit price']</c>.</summary>
    public static string Step(string field)
    {
        bool isPlainWord = field.Length > 0 && field.All(letter => char.IsLetterOrDigit(letter) || letter == '_');
        return isPlainWord ? $".{field}" : $"['{field}']";
    }
}
