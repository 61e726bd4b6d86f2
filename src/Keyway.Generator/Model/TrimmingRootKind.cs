namespace Keyway.Generator.Model;

/// <summary>What a <see cref="TrimmingRoot"/> keeps of its type.</summary>
internal enum TrimmingRootKind
{
    /// <summary>The type itself, with its attributes.</summary>
    Type,

    /// <summary>The type's interfaces, and the fact that the type implements them.</summary>
    Interfaces,

    /// <summary>The methods that have one name, with their parameters.</summary>
    Method,

    /// <summary>The methods that are not public, among which are the explicit implementations.</summary>
    NonPublicMethods,

    /// <summary>The constructors, with their parameters.</summary>
    Constructors,

    /// <summary>The public constructors and properties, by which a C# union is created and gives its value.</summary>
    UnionMembers,
}
