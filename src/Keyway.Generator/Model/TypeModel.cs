namespace Keyway.Generator.Model;

/// <summary>What the emitters need to know of one of the user's types.</summary>
/// <param name="FullName">The type as generated code spells it, such as <c>global::Example.Order?</c>.</param>
/// <param name="IsPublic">Whether a public member may have this type.</param>
internal sealed record TypeModel(string FullName, bool IsPublic)
{
    /// <summary>The runtime's type that fills in for a missing content or result.</summary>
    public static readonly TypeModel None = new("global::Keyway.None", IsPublic: true);
}
