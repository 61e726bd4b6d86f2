namespace Keyway.Generator.Model;

/// <summary>What a [Next] attribute says: that another action, the target, may follow this one.</summary>
/// <param name="Name">The name of the link's property on the key. It is <c>Next</c> by default.</param>
/// <param name="TargetType">The full name of the target's path type.</param>
/// <param name="TargetMethod">The name of the target's C# method.</param>
/// <param name="From">Where the target's content comes from, if the attribute has a <c>From</c>.</param>
internal sealed record LinkModel(string Name, string TargetType, string TargetMethod, LinkContentSource? From);
