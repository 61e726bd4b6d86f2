using Microsoft.CodeAnalysis;

namespace Keyway.Generator;

/// <summary>
/// Lists every error and warning that the generator and the analyzers report. Each links to its section in
/// docs/diagnostics.md.
/// </summary>
internal static class DiagnosticRules
{
    public static readonly DiagnosticDescriptor BadSchema = Error(
        "KW0001",
        "The class cannot be a schema",
        "{0} cannot be a schema: {1}"
    );

    public static readonly DiagnosticDescriptor BadPathType = Error(
        "KW0002",
        "The type cannot be a path type",
        "{0} cannot be a path type: {1}"
    );

    public static readonly DiagnosticDescriptor BadAction = Error(
        "KW0003",
        "The method cannot be an action",
        "{0} cannot be an action: {1}"
    );

    public static readonly DiagnosticDescriptor DuplicateName = Error(
        "KW0004",
        "Two actions have one name",
        "{0} and {1} are both named \"{2}\". Give one another name with [Method(\"...\")]."
    );

    public static readonly DiagnosticDescriptor NameTaken = Error(
        "KW0005",
        "A generated name is taken",
        "{0} needs the C# name {1}, which {2} already has. {3}."
    );

    public static readonly DiagnosticDescriptor LinkToNothing = Error(
        "KW0006",
        "A link leads to no action",
        "The link from {0} leads nowhere: {1}"
    );

    public static readonly DiagnosticDescriptor BadFrom = Error(
        "KW0007",
        "A link's From does not fit",
        "The link from {0} cannot take its content from \"{1}\": {2}"
    );

    public static readonly DiagnosticDescriptor BadName = Error(
        "KW0008",
        "A name cannot be used",
        "\"{0}\" cannot be {1}: {2}"
    );

    public static readonly DiagnosticDescriptor BadJsonContext = Error(
        "KW0009",
        "JsonContext names no serializer context",
        "{0} cannot be the JsonContext of {1}: {2}"
    );

    public static readonly DiagnosticDescriptor BadMiddleware = Error(
        "KW0020",
        "The generic class cannot be a middleware",
        "{0} cannot be a middleware: {1}"
    );

    public static readonly DiagnosticDescriptor ContentMissing = Error(
        "KW0101",
        "The call needs content",
        "{0} takes {1}, but the {2} passes no content"
    );

    public static readonly DiagnosticDescriptor ContentSurplus = Error(
        "KW0102",
        "The action takes no content",
        "{0} takes no content, but the {2} passes {1}"
    );

    public static readonly DiagnosticDescriptor ContentMismatch = Error(
        "KW0103",
        "The content has the wrong type",
        "{0} takes {1}, but the {3} passes {2}"
    );

    public static readonly DiagnosticDescriptor OtherSchema = Error(
        "KW0104",
        "The action belongs to another schema",
        "{0} is an action of {1}, but the dispatcher is for {2}"
    );

    public static readonly DiagnosticDescriptor KeyMissing = Error(
        "KW0105",
        "The call names no action",
        "The call passes {0}, but no key. Pass one before the content: {1}."
    );

    public static readonly DiagnosticDescriptor SwitchIncomplete = Error(
        "KW0201",
        "The switch misses an action",
        "The switch over {0} has no case for {1}. Add what is missing, or a default."
    );

    public static readonly DiagnosticDescriptor BadRoute = Error(
        "KW0401",
        "The route does not fit the action",
        "The route of {0} does not fit: {1}"
    );

    public static readonly DiagnosticDescriptor GuardIgnored = Error(
        "KW0402",
        "The attribute guards nothing here",
        "[{0}] has no effect on {1}, because transports read it from {2}. Move it there."
    );

    // A warning, because a schema may have actions that never meet JSON.
    public static readonly DiagnosticDescriptor MissingFromContext = Warning(
        "KW0301",
        "A type is missing from the serializer context",
        "{0} needs JSON metadata for {1}, which {2} does not list"
    );

    // A warning, because the class may have the method for a purpose of its own.
    public static readonly DiagnosticDescriptor NearMiss = Warning(
        "KW0010",
        "The method does not implement its namesake",
        "Keyway never calls this {0}, because it does not implement {1}. "
            + "Make it public with that signature, in a class that lists the interface, or rename it."
    );

    // A warning, because other code may read the attribute from the class itself.
    public static readonly DiagnosticDescriptor AttributeIgnored = Warning(
        "KW0011",
        "The attribute is not the action's",
        "Middleware and transports do not see [{0}] on {1}, because they read {2}. Move it there."
    );

    // A warning, because an application may leave a subscriber out on purpose.
    public static readonly DiagnosticDescriptor SubscriberUnregistered = Warning(
        "KW0012",
        "Nothing registers the subscriber",
        "Nothing registers {0}, so it gets no event of {1}. {2}.",
        WellKnownDiagnosticTags.CompilationEnd
    );

    // A warning, because a client can still call both actions.
    public static readonly DiagnosticDescriptor RouteTaken = Warning(
        "KW0403",
        "Two actions have one route",
        "{0} and {1} both have the route {2}, so MapSchema would refuse them. Give one another route."
    );

    // A warning, because the action may never be served to callers from outside.
    public static readonly DiagnosticDescriptor GuardMisplaced = Warning(
        "KW0404",
        "The guard cannot be enforced here",
        "[{0}] cannot be enforced on {1}, so {2}. {3}."
    );

    // A warning, because the call compiles, and throws only if it is reached.
    public static readonly DiagnosticDescriptor NoEventTakes = Warning(
        "KW0106",
        "No event takes the value",
        "No event of {0} takes {1}, so this call always throws. Declare an event for it in an [Events] interface."
    );

    private static DiagnosticDescriptor Error(string id, string title, string message) =>
        Rule(id, title, message, DiagnosticSeverity.Error, tags: []);

    private static DiagnosticDescriptor Warning(string id, string title, string message, params string[] tags) =>
        Rule(id, title, message, DiagnosticSeverity.Warning, tags);

    private static DiagnosticDescriptor Rule(
        string id,
        string title,
        string message,
        DiagnosticSeverity severity,
        string[] tags
    )
    {
        string link = ManualLinks.ToDiagnostic(id);
        return new(
            id,
            title,
            message,
            "Keyway",
            severity,
            isEnabledByDefault: true,
            helpLinkUri: link,
            customTags: tags
        );
    }
}
