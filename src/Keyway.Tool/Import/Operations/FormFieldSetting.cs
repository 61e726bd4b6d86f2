namespace Keyway.Tool.Import;

/// <summary>How one field of a form is encoded. It becomes a [FormField] attribute.</summary>
/// <param name="Name">The field's name in the form.</param>
/// <param name="Style">
/// How the value is spelled as text, such as <c>id=3,4</c> for a list, if the document says so.
/// </param>
/// <param name="MediaType">The media type of the field's part, for a field that has no style.</param>
internal sealed record FormFieldSetting(string Name, StyleSetting? Style = null, string? MediaType = null)
{
    /// <inheritdoc cref="RequestBinding.AllowsReserved"/>
    public bool AllowsReserved { get; init; }
}
