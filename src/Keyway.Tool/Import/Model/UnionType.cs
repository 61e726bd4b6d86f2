namespace Keyway.Tool.Import;

/// <summary>A value that has one of several types. It is written as a record that derives from Union.</summary>
internal sealed class UnionType(TransferMode mode) : DeclaredType(mode)
{
    public List<UnionOption> Options { get; set; } = [];

    /// <summary>Whether one object can be several of the options at once, and have members of each.</summary>
    public bool IsAnyOf { get; set; }

    public override IEnumerable<TypeUse> Uses => Options.Select(option => new TypeUse(option.Type));
}

/// <summary>One of the types that a union can hold.</summary>
/// <param name="Type">The type. Null is never an option: where it is allowed, the union itself is nullable.</param>
/// <param name="Tag">
/// The property and values that pick this option, as in <c>"type": "card"</c>, if a discriminator gives them.
/// </param>
internal sealed record UnionOption(CSharpType Type, UnionTag? Tag = null)
{
    /// <summary>The properties, apart from the discriminator's, whose values can rule this option out.</summary>
    public TagCheck[] Checks { get; init; } = [];

    /// <summary>Whether the option forbids other properties, and that is needed to tell it from another option.</summary>
    public bool IsClosed { get; init; }

    /// <summary>Whether the option is a parent's own record, which takes the objects that no heir takes.</summary>
    public bool IsFallback { get; init; }

    /// <summary>Whether the tag is that of a whole inner union, from which the option was lifted.</summary>
    public bool IsLifted { get; init; }

    /// <summary>A text that is equal for options that the same values pick. Nothing parses it.</summary>
    public string Signature
    {
        get
        {
            IEnumerable<string> checks = Checks
                .Select(check =>
                    $"{check.Property}={string.Join('\0', check.Values.Select(value => value.Text).Order(StringComparer.Ordinal))}"
                )
                .Order(StringComparer.Ordinal);
            return string.Join('\0', [Tag?.Property, .. Tag?.Values ?? [], .. checks]);
        }
    }
}

/// <summary>A JSON property that rules a case out unless it has one of these values.</summary>
/// <param name="Property">The property's name.</param>
/// <param name="Values">The values that the case allows.</param>
/// <param name="IsPreset">Whether the first value is sent if the caller sets none.</param>
internal sealed record TagCheck(string Property, JsonScalar[] Values, bool IsPreset = false);

/// <summary>The JSON property that tells a union's cases apart, and its values that stand for one case.</summary>
internal sealed record UnionTag(string Property, string[] Values);
