using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Keyway;

/// <summary>
/// Recognizes ASP.NET Core's authorization attributes. It goes by their names, because this package does not depend on
/// ASP.NET Core.
/// </summary>
internal static class GuardAttributes
{
    private const string AuthorizationNamespace = "Microsoft.AspNetCore.Authorization";

    // The answers are kept, because each JSON-RPC connection has a gate of its own, which asks for every action.
    private static readonly ConditionalWeakTable<ActionInfo, StrongBox<bool>> Known = [];

    /// <summary>Whether the action has an attribute such as [Authorize], and none such as [AllowAnonymous].</summary>
    public static bool IsGuarded(ActionInfo action) => Known.GetValue(action, FindOut).Value;

    private static StrongBox<bool> FindOut(ActionInfo action) =>
        new(action.Attributes.Any(DemandsAuthorization) && !action.Attributes.Any(AllowsAnonymous));

    private static bool DemandsAuthorization(Attribute attribute) =>
        IsOneOf(attribute, ["AuthorizeAttribute", "IAuthorizeData", "IAuthorizationRequirementData"]);

    private static bool AllowsAnonymous(Attribute attribute) =>
        IsOneOf(attribute, ["AllowAnonymousAttribute", "IAllowAnonymous"]);

    /// <summary>Whether the attribute is, derives from or implements one of the named types.</summary>
    private static bool IsOneOf(Attribute attribute, string[] typeNames) =>
        SelfAndSupertypes(attribute.GetType())
            .Any(type => type.Namespace == AuthorizationNamespace && typeNames.Contains(type.Name));

    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2070",
        Justification = "Base classes are always kept, and so is an interface that anything checks for."
    )]
    private static List<Type> SelfAndSupertypes(Type type)
    {
        List<Type> types = [.. type.GetInterfaces()];
        for (Type? current = type; current is not null; current = current.BaseType)
        {
            types.Add(current);
        }

        return types;
    }
}
