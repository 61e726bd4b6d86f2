namespace Keyway.Generator;

/// <summary>
/// The keys under which an analyzer attaches data to a diagnostic, for a code fix to read. The project of the code
/// fixes compiles this file too.
/// </summary>
internal static class DiagnosticProperties
{
    /// <summary>On KW0102 to KW0105: the full name of the key that fits the call's content, if only one does.</summary>
    public const string FittingKey = "Key";

    /// <summary>On KW0201: the full names of the message types that the switch has no case for.</summary>
    public const string MissingMessageTypes = "Types";

    /// <summary>Stands between the names in <see cref="MissingMessageTypes"/>.</summary>
    public const char TypeSeparator = ';';

    /// <summary>On KW0301: the full name of the type that the serializer context does not list.</summary>
    public const string UnlistedType = "Type";
}
