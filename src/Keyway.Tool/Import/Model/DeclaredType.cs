namespace Keyway.Tool.Import;

/// <summary>A record, an enum or a union that the import declares, in a file of its own.</summary>
internal abstract class DeclaredType(TransferMode mode) : CSharpType
{
    private readonly List<NameHint> _hints = [];
    private readonly List<string> _lockKeys = [];
    private readonly List<DeclaredType> _duplicates = [];
    private DeclaredType? _mergedInto;
    private string _name = "";

    public TransferMode Mode => mode;

    /// <summary>The places where the document uses the type, in the order in which they were met.</summary>
    public IReadOnlyList<NameHint> Hints => _hints;

    /// <summary>
    /// The texts by which the lock file recognizes this type at the next import, so that it keeps its name. There is
    /// one for each place that uses the type.
    /// </summary>
    public IEnumerable<string> LockKeys => _lockKeys.Distinct();

    /// <summary>The name that the document gives the type's schema, if the schema is a reusable part.</summary>
    public string? DocumentName { get; set; }

    public string? Title { get; set; }

    public string? Docs { get; set; }

    /// <summary>What the type is about (see <see cref="TypeFamily"/>), under rules that have families.</summary>
    public string? Family { get; set; }

    /// <summary>What two types of one shape must also have in common to be merged.</summary>
    public virtual string MergeKey => Family ?? "";

    /// <summary>The equal types that are merged into this one.</summary>
    public IReadOnlyList<DeclaredType> Duplicates => _duplicates;

    /// <summary>The type that gets a C# file for this one: itself, unless it is merged into an equal type.</summary>
    public DeclaredType Representative => _mergedInto ?? this;

    /// <summary>The name in C#, which is empty until <see cref="TypeNamer"/> has chosen it.</summary>
    public string Name
    {
        get => Representative._name;
        set => Representative._name = value;
    }

    public override string Spelling => Name;

    public override string Word => Name;

    /// <summary>The types of this type's fields or cases.</summary>
    public virtual IEnumerable<TypeUse> Uses => [];

    public void AddHint(NameHint hint)
    {
        _hints.Add(hint);
        _lockKeys.Add(hint.LockKey(mode));
    }

    /// <summary>Lets an equal type stand for this one, at all the places where this one is used.</summary>
    public void MergeInto(DeclaredType representative)
    {
        _mergedInto = representative;
        representative._duplicates.Add(this);
        representative._hints.AddRange(_hints);
        representative._lockKeys.AddRange(_lockKeys);
    }
}
