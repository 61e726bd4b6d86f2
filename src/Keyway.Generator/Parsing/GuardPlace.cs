using System.Collections.Immutable;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>One place where a guard counts for an action, with the attributes that stand there.</summary>
/// <param name="Owner">The declaration. For a return value, this is the method.</param>
/// <param name="Attributes">The attributes that are written at this very place.</param>
/// <param name="MayOpen">Whether [AllowAnonymous] counts here.</param>
internal sealed record GuardPlace(ISymbol Owner, ImmutableArray<AttributeData> Attributes, bool MayOpen)
{
    public IEnumerable<WrittenGuard> Guards => GuardAttributes.Among(Attributes, Owner);

    /// <summary>Whether [AllowAnonymous] stands here and counts.</summary>
    public bool Opens => MayOpen && Attributes.Any(GuardAttributes.AllowsAnonymous);
}
