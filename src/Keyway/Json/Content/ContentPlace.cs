namespace Keyway;

/// <summary>Where a content stands in its input, so that an error can give its place in the whole.</summary>
/// <param name="Pointer">The JSON Pointer from the message to the content.</param>
/// <param name="Line">The line on which the content starts, if the input has lines.</param>
internal readonly record struct ContentPlace(string Pointer, long? Line)
{
    public string JsonPath => "$" + string.Concat(EnvelopeNode.Tokens(Pointer).Select(Step));

    public static string Step(string property) =>
        property.Length > 0 && property.All(c => char.IsLetterOrDigit(c) || c == '_')
            ? "." + property
            : $"['{property}']";
}
