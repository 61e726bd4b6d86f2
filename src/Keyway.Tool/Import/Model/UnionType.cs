namespace Keyway.Tool.Import;

/// <summary>A value that has one of several types. It is written as a record that derives from Union.</summary>
internal sealed class UnionType(TransferMode mode) : DeclaredType(mode)
{
    public List<UnionOption> Options { get; set; } = [];

    public override IEnumerable<TypeUse> Uses => Options.Select(option => new TypeUse(option.Type));
}

/// <summary>One of the types that a union can hold.</summary>
/// <param name="Type">The type. Null is never an option: where it is allowed, the union itself is nullable.</param>
/// <param name="Tag">
/// The property and values that pick this option, as in <c>"type": "card"</c>, if a discriminator gives them.
/// </param>
internal sealed record UnionOption(CSharpType Type, UnionTag? Tag = null);

/// <summary>The JSON property that tells a union's cases apart, and its values that stand for one case.</summary>
internal sealed record UnionTag(string Property, string[] Values);
