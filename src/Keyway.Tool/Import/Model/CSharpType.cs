namespace Keyway.Tool.Import;

/// <summary>
/// A C# type in the code that an import writes. It is a <see cref="BuiltinType"/>, a <see cref="CollectionType"/> or a
/// <see cref="DeclaredType"/>.
/// </summary>
internal abstract class CSharpType
{
    /// <summary>The type as C# spells it, such as <c>Pet[]</c>.</summary>
    public abstract string Spelling { get; }

    /// <summary>A word for the type that can be part of a name, such as Integer or PetList.</summary>
    public abstract string Word { get; }

    public virtual bool IsValueType => false;
}
