using System.Diagnostics.CodeAnalysis;

namespace Keyway;

/// <summary>Recognizes ASP.NET Core's authorization attributes by name, because the runtime does not depend on it.</summary>
internal static class AuthorizationAttributes
{
    public static bool Restrict(IReadOnlyList<Attribute> attributes)
    {
        string[] names =
        [
            .. attributes
                .SelectMany(attribute => Kinds(attribute.GetType()))
                .Where(type => type.Namespace == "Microsoft.AspNetCore.Authorization")
                .Select(type => type.Name),
        ];
        return names.Any(name => name is "AuthorizeAttribute" or "IAuthorizeData" or "IAuthorizationRequirementData")
            && !names.Any(name => name is "AllowAnonymousAttribute" or "IAllowAnonymous");
    }

    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2070",
        Justification = "Base classes are always kept, and so is an interface that anything checks for."
    )]
    private static IEnumerable<Type> Kinds(Type? type) =>
        type is null ? [] : [type, .. type.GetInterfaces(), .. Kinds(type.BaseType)];
}
