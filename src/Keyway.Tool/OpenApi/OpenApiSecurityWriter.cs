using Microsoft.AspNetCore.Authorization;
using Microsoft.OpenApi;

namespace Keyway.Tool.OpenApi;

/// <summary>
/// Writes an operation's security from the action's authorization attributes. In OpenAPI that is a list of
/// requirements, of which a caller must meet any one.
/// </summary>
internal static class OpenApiSecurityWriter
{
    private const string SchemeName = "bearer";

    /// <summary>Writes the requirements, and adds to the document the security scheme that they refer to.</summary>
    public static List<OpenApiSecurityRequirement> Write(ActionInfo action, OpenApiDocument document)
    {
        // Every caller meets an empty requirement.
        if (!ActionGuards.Of(action).IsGuarded)
        {
            return [new OpenApiSecurityRequirement()];
        }

        // The attributes do not say how callers prove who they are, so the document assumes the most common way.
        var bearerToken = new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" };
        document.AddComponent<IOpenApiSecurityScheme>(SchemeName, bearerToken);

        var scheme = new OpenApiSecuritySchemeReference(SchemeName, document);
        return [.. SufficientRoles(action).Select(roles => new OpenApiSecurityRequirement { [scheme] = [.. roles] })];
    }

    /// <summary>
    /// Lists each combination of roles that lets a caller in. Every attribute must be met, by any one of its roles. So
    /// two attributes with the roles "a,b" and "c" give the combinations [a, c] and [b, c].
    /// </summary>
    private static List<string[]> SufficientRoles(ActionInfo action)
    {
        string[] noRoles = [];
        List<string[]> combinations = [noRoles];
        foreach (IAuthorizeData attribute in ActionGuards.Of(action).Rules.OfType<IAuthorizeData>())
        {
            string[] roles = RolesOf(attribute);
            if (roles.Length > 0)
            {
                combinations = [.. combinations.SelectMany(combination => ExtendByEach(combination, roles))];
            }
        }

        return combinations;
    }

    private static IEnumerable<string[]> ExtendByEach(string[] combination, string[] roles) =>
        roles.Select(role => combination.Append(role).ToArray());

    private static string[] RolesOf(IAuthorizeData attribute) =>
        attribute.Roles?.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) ?? [];
}
