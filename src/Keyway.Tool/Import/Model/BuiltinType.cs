namespace Keyway.Tool.Import;

/// <summary>A type of the framework or of Keyway. Each has one instance, so instances can be compared.</summary>
internal sealed class BuiltinType : CSharpType
{
    public static readonly BuiltinType String = Class("string", word: "Text");
    public static readonly BuiltinType Bytes = Class("byte[]", word: "Bytes");
    public static readonly BuiltinType FileData = Class("FileData", word: "FileData", Namespaces.Keyway);

    // The name is spelled in full, because a type of the document may have it too.
    public static readonly BuiltinType StreamedFile = Class("global::Keyway.StreamedFile", word: "StreamedFile");
    public static readonly BuiltinType Boolean = Struct("bool", word: "Boolean");
    public static readonly BuiltinType Int = Struct("int", word: "Integer");
    public static readonly BuiltinType Long = Struct("long", word: "Integer");
    public static readonly BuiltinType ULong = Struct("ulong", word: "Integer");
    public static readonly BuiltinType Float = Struct("float", word: "Number");
    public static readonly BuiltinType Double = Struct("double", word: "Number");
    public static readonly BuiltinType Decimal = Struct("decimal", word: "Number");
    public static readonly BuiltinType Instant = Struct("DateTimeOffset", word: "DateTimeOffset", Namespaces.System);
    public static readonly BuiltinType Date = Struct("DateOnly", word: "DateOnly", Namespaces.System);
    public static readonly BuiltinType Guid = Struct("Guid", word: "Guid", Namespaces.System);
    public static readonly BuiltinType JsonElement = Struct("JsonElement", word: "JsonElement", Namespaces.Json);

    private BuiltinType(string spelling, string word, bool isValueType, string? namespaceName)
    {
        Spelling = spelling;
        Word = word;
        IsValueType = isValueType;
        Namespace = namespaceName;
    }

    public override string Spelling { get; }

    /// <summary>The type as a part of a name, as in the union TextOrInteger.</summary>
    public override string Word { get; }

    public override bool IsValueType { get; }

    public bool IsNumber => Word is "Integer" or "Number";

    /// <summary>The namespace that the spelling needs. A keyword such as <c>int</c> needs none.</summary>
    public string? Namespace { get; }

    private static BuiltinType Class(string spelling, string word, string? namespaceName = null) =>
        new(spelling, word, isValueType: false, namespaceName);

    private static BuiltinType Struct(string spelling, string word, string? namespaceName = null) =>
        new(spelling, word, isValueType: true, namespaceName);
}
