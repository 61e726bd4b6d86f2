namespace Keyway.Tool.Import;

/// <summary>How a value travels. One schema can give a different type for each way.</summary>
internal enum Travel
{
    Response,
    Request,

    /// <summary>In a parameter or a form, where null cannot be said.</summary>
    Text,

    /// <summary>As a multipart form.</summary>
    Multipart,

    /// <summary>As a field of one, where bytes are files.</summary>
    Part,
}

/// <summary>A type where it is used.</summary>
internal sealed record Use(Kind Kind, bool IsNullable = false)
{
    public Use OrNull(bool isNullable = true) => isNullable && !IsNullable ? this with { IsNullable = true } : this;

    /// <summary>The type and those of its items.</summary>
    public IEnumerable<Kind> Parts() => Kind is Container container ? container.Item.Parts().Prepend(Kind) : [Kind];
}

/// <summary>A C# type.</summary>
internal abstract class Kind;

/// <summary>A type of the framework or of Keyway.</summary>
internal sealed class Builtin(string name, bool isValueType) : Kind
{
    public static readonly Builtin String = new("string", false),
        Bytes = new("byte[]", false),
        File = new("FileData", false),
        Json = new("JsonElement", true),
        Boolean = new("bool", true);
    public static readonly Builtin Int = new("int", true),
        Long = new("long", true),
        ULong = new("ulong", true),
        Float = new("float", true),
        Double = new("double", true),
        Decimal = new("decimal", true);
    public static readonly Builtin Instant = new("DateTimeOffset", true),
        Date = new("DateOnly", true),
        Guid = new("Guid", true);

    public string Name => name;

    public bool IsValueType => isValueType;
}

/// <summary>An array, or a dictionary with string keys.</summary>
internal sealed class Container(Use item, bool isMap) : Kind
{
    public Use Item => item;

    public bool IsMap => isMap;
}

/// <summary>How a type was reached, from which it takes its name.</summary>
/// <param name="Key">A way to it that stays the same when the document grows.</param>
/// <param name="Word">What it is called there.</param>
/// <param name="Owner">The type of which it is a part.</param>
/// <param name="Prefix">What goes before the word, if no type owns it.</param>
internal sealed record Hint(string Key, string Word, Declared? Owner = null, string Prefix = "");

/// <summary>A type that the import declares.</summary>
internal abstract class Declared : Kind
{
    public List<Hint> Hints { get; } = [];

    public Travel Travel { get; init; }

    /// <summary>The name that the document gives it, if any.</summary>
    public string? Given { get; set; }

    public string? Title { get; set; }

    public string? Docs { get; set; }

    /// <summary>The type that is written for all of this shape.</summary>
    public Declared Same
    {
        get => field ?? this;
        set;
    }

    public string Name
    {
        get => Same == this ? field : Same.Name;
        set;
    } = "";

    public virtual IEnumerable<Use> Uses => [];
}

internal sealed class EnumType(string[] values) : Declared
{
    public string[] Values => values;
}

/// <summary>Whole numbers that the document has names for.</summary>
internal sealed class NumbersType(Builtin number, (string Name, long Value)[] members) : Declared
{
    public Builtin Number => number;

    public (string Name, long Value)[] Members => members;

    public bool IsFlags { get; init; }
}

internal sealed class UnionType : Declared
{
    public List<UnionOption> Options { get; set; } = [];

    public override IEnumerable<Use> Uses => Options.Select(option => option.Use);
}

/// <summary>A case of a union, with the field and the values that name it.</summary>
internal sealed record UnionOption(Use Use, string? Field = null, string[]? Tags = null);

internal sealed class RecordType : Declared
{
    public List<Field> Fields { get; } = [];

    /// <summary>Whether it keeps the fields that it does not declare.</summary>
    public bool KeepsOthers { get; set; }

    /// <summary>Whether it is one operation's request or result, and not a JSON object of the document's.</summary>
    public bool IsEnvelope { get; init; }

    public IEnumerable<Field> Sorted => Fields.OrderBy(member => member.Wire, StringComparer.Ordinal);

    public override IEnumerable<Use> Uses => Sorted.Select(member => member.Use);
}

/// <summary>A property of a record.</summary>
/// <param name="Wire">Its name in the document.</param>
/// <param name="Use">Its type, nullable only if the document allows null.</param>
/// <param name="IsRequired">Whether it is always there.</param>
internal sealed record Field(string Wire, Use Use, bool IsRequired)
{
    public string? Docs { get; init; }

    public bool IsDeprecated { get; init; }

    /// <summary>The one value that it can have.</summary>
    public string? Constant { get; init; }

    /// <summary>Whether absent differs from null.</summary>
    public bool KeepsAbsence { get; set; }

    /// <summary>In a request, where it goes: path, query, header, cookie or body. In a result, its status.</summary>
    public string? Place { get; init; }

    /// <summary>The attribute that says so.</summary>
    public string? Attribute { get; init; }

    public string Name { get; set; } = "";

    /// <summary>Whether it stands for a status with no body.</summary>
    public bool IsFlag { get; init; }

    public bool MayBeNull => Use.IsNullable || !(IsRequired || IsFlag);
}
