using System.Diagnostics.CodeAnalysis;

namespace Keyway;

/// <summary>
/// Recognizes ASP.NET Core's authorization attributes. It goes by their names, because this package does not depend on
/// ASP.NET Core.
/// </summary>
internal static class GuardAttributes
{
    private const string AuthorizationNamespace = "Microsoft.AspNetCore.Authorization";

    /// <summary>Whether the attribute restricts who may call: [InProcess], or one such as [Authorize].</summary>
    public static bool IsGuard(Attribute attribute) =>
        attribute is InProcessAttribute || DemandsAuthorization(attribute);

    public static bool IsAboutAuthorization(Attribute attribute) =>
        DemandsAuthorization(attribute) || AllowsAnonymous(attribute);

    public static bool DemandsAuthorization(Attribute attribute) =>
        IsOneOf(attribute, ["AuthorizeAttribute", "IAuthorizeData", "IAuthorizationRequirementData"]);

    public static bool AllowsAnonymous(Attribute attribute) =>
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
