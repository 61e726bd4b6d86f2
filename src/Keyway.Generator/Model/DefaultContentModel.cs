namespace Keyway.Generator.Model;

/// <summary>The content that an action gets from a call with no content. All its parameters have defaults.</summary>
/// <param name="Expression">The source of the value, which has exactly the content's type.</param>
/// <param name="RuntimeContent">The content's type with no nullable annotations and no tuple names.</param>
/// <param name="RuntimeResult">The result's type in the same form, or <c>None</c>.</param>
internal sealed record DefaultContentModel(string Expression, string RuntimeContent, string RuntimeResult);
