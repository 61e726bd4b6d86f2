namespace Keyway.Tool.Import;

/// <summary>A string, a number or a boolean that a <c>const</c> or an <c>enum</c> lists.</summary>
/// <param name="Kind">Which of those it is.</param>
/// <param name="Text">A string's own text, or the JSON of a number or a boolean.</param>
internal sealed record JsonScalar(JsonKind Kind, string Text)
{
    public static JsonScalar OfString(string text) => new(JsonKind.String, text);
}
