namespace Keyway.Tool.Import;

/// <summary>The arguments of an attribute that say how a parameter or a form's field is spelled as text.</summary>
/// <param name="Style">The style.</param>
/// <param name="Explode">Whether each item is spelled on its own, or null to leave that to the style.</param>
internal sealed record StyleSetting(ValueStyle Style, bool? Explode = null);
