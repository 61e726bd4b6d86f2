namespace Keyway.Tool.Describing;

/// <summary>
/// The names that a user's type may not have in an export, because the exported TypeScript file needs them. They apply
/// to every format, so that a type is called the same in each. Keep these lists in step with client.ts.
/// </summary>
internal static class TypeScriptReservedNames
{
    public static readonly string[] ForAllTypes =
    [
        // The types that the file declares.
        "Schema",
        "Name",
        "Message",
        "CarriedMessage",
        "Handlers",
        "Contents",
        "Results",
        "Client",
        "ClientOptions",
        "Args",
        "Outcome",
        "Route",
        "Signal",
        "Problem",
        "KeywayError",
        // The global types that the file uses.
        "AbortSignal",
        "AsyncIterable",
        "AsyncGenerator",
        "Omit",
        "Partial",
        "Pick",
        "Required",
        "Promise",
        "Record",
        "Response",
        "Headers",
        "Error",
    ];

    /// <summary>
    /// The global values that the file uses. Only an enum could hide one of them, because only an enum is exported as a
    /// value as well as a type.
    /// </summary>
    public static readonly string[] ForEnums =
    [
        "BigInt",
        "JSON",
        "Map",
        "Math",
        "Number",
        "Object",
        "RegExp",
        "String",
        "TextDecoderStream",
        "TypeError",
    ];
}
