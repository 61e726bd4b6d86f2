using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Keyway;

/// <summary>
/// Recognizes ASP.NET Core's <c>IResult</c>. Such a result is not data: it writes an HTTP response itself, and as JSON
/// it would say nothing. It is known by its name, because this package does not depend on ASP.NET Core.
/// </summary>
internal static class HttpResultTypes
{
    private const string InterfaceName = "Microsoft.AspNetCore.Http.IResult";

    private static readonly string[] MvcInterfaceNames =
    [
        "Microsoft.AspNetCore.Mvc.IActionResult",
        "Microsoft.AspNetCore.Mvc.Infrastructure.IConvertToActionResult",
    ];

    private static readonly ConditionalWeakTable<Type, StrongBox<bool>> Answers = [];

    /// <summary>
    /// Whether the action's declared result is an <c>IResult</c>, such as <c>Results&lt;A, B&gt;</c>.
    /// </summary>
    public static bool ReturnsHttpResult(this ActionInfo action) => action.ResultType is { } type && Includes(type);

    /// <summary>Whether the type is or implements <c>IResult</c>.</summary>
    public static bool Includes(Type type) => Answers.GetValue(type, static type => new(Examine(type))).Value;

    public static bool IsInstance(object? value) => value is not null && Includes(value.GetType());

    /// <summary>Says why an action that returns an <c>IResult</c> cannot be called in some other way.</summary>
    public static string ExplainLimit(ActionInfo action) =>
        $"{action} returns an IResult, which can answer only a request to the action's own HTTP route.";

    /// <summary>Whether the type is one of MVC's results, which only a controller can execute.</summary>
    public static bool IsOfMvc(Type type) => MvcInterfaceNames.Any(name => Implements(type, name));

    private static bool Examine(Type declared) =>
        Implements(Nullable.GetUnderlyingType(declared) ?? declared, InterfaceName);

    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2070",
        Justification = "The interface is kept in any program that can execute such a result."
    )]
    private static bool Implements(Type type, string interfaceName) =>
        type.FullName == interfaceName || type.GetInterfaces().Any(each => each.FullName == interfaceName);
}
