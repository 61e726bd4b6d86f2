namespace Keyway.Tool.Describing;

/// <summary>Gives each definition a name that no other has, and that is free in the exported TypeScript.</summary>
internal sealed class DefinitionNames
{
    // The file's own names, and the globals that its code uses.
    private readonly HashSet<string> _taken =
    [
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

    // An enum is a constant too, so it would also hide the globals that the code calls.
    private static readonly HashSet<string> Called =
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

    /// <summary>Page&lt;Order&gt; gives PageOfOrder. Where that is taken, the containing type or namespace goes in front.</summary>
    public string For(Type type, Nulls? nulls) =>
        Claim(
            Plain(type, nulls) is var name && (_taken.Contains(name) || (type.IsEnum && Called.Contains(name)))
                ? Plain(type.DeclaringType?.Name ?? type.Namespace?.Split('.')[^1] ?? "My") + name
                : name
        );

    public string Claim(string name) => Numbered.FirstFree(name, _taken.Add);

    private static string Plain(Type type, Nulls? nulls) =>
        type.IsArray ? Part(type.GetElementType()!, nulls?.Parts.FirstOrDefault()) + "Array"
        : type.IsGenericType
            ? $"{Plain(type.Name)}Of{string.Join("And", type.GenericTypeArguments.Select((part, i) => Part(part, nulls?.Parts.ElementAtOrDefault(i))))}"
        : Plain(type.Name);

    private static string Part(Type type, Nulls? nulls) =>
        (nulls?.IsNullable == true && !type.IsValueType ? "NullableOf" : "") + Plain(type, nulls);

    // OpenAPI allows only ASCII in these names, and TypeScript reserves only words in lower case.
    private static string Plain(string name) =>
        string.Concat(name.Split('`')[0].Where(c => char.IsAsciiLetterOrDigit(c) || c == '_'))
            is [var first, .. var rest]
        && !char.IsDigit(first)
            ? char.ToUpperInvariant(first) + rest
            : "Type";
}
