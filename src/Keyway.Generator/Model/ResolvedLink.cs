namespace Keyway.Generator.Model;

/// <summary>A link whose target has been found among the schema's actions.</summary>
/// <param name="Name">The name of the link's property on the key.</param>
/// <param name="TargetIndex">The index of the action that may follow.</param>
/// <param name="From">How the first action's result gives the target's content, if the link says so.</param>
internal sealed record ResolvedLink(string Name, int TargetIndex, LinkContentSource? From);
