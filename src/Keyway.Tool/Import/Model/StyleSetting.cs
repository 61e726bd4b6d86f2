namespace Keyway.Tool.Import;

/// <summary>The arguments of an attribute that say how a parameter or a form's field is spelled as text.</summary>
/// <param name="Style">OpenAPI's style, which gives the separators, as in <c>id=3,4</c> or <c>id=3|4</c>.</param>
/// <param name="Explode">
/// Whether each item is spelled on its own, as in <c>id=3&amp;id=4</c>. Null means the style's default.
/// </param>
internal sealed record StyleSetting(ValueStyle Style, bool? Explode = null);
