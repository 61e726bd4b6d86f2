using System.Reflection;

namespace Keyway.Shapes;

/// <summary>What the code that asks for <see cref="SchemaShapes"/> may choose. Every choice has a default.</summary>
internal sealed class ShapeOptions
{
    /// <summary>Tells which actions to describe. Actions marked [InProcess] are always left out.</summary>
    public Func<ActionInfo, bool> IncludesAction { get; init; } = _ => true;

    /// <summary>Tells which of an action's failures to describe.</summary>
    public Func<FailureAttribute, bool> IncludesFailure { get; init; } = _ => true;

    /// <summary>Gives the text that documents a type, a property or a field, or null if there is none.</summary>
    public Func<MemberInfo, string?> SummaryOf { get; init; } = _ => null;

    /// <summary>Names that no definition may get, because the exported file needs them for something else.</summary>
    public IReadOnlyCollection<string> ReservedNames { get; init; } = [];

    /// <summary>Further names that only the definition of an enum may not get.</summary>
    public IReadOnlyCollection<string> ReservedEnumNames { get; init; } = [];
}
