namespace Keyway.Tool.Import;

/// <summary>A value of the <c>type</c> keyword of a JSON Schema.</summary>
internal enum JsonKind
{
    Object,
    Array,
    String,
    Integer,
    Number,
    Boolean,
    Null,

    /// <summary>An uploaded or downloaded file, which only OpenAPI 2.0 has.</summary>
    File,
}
