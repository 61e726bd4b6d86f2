using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.AspNetCore;

/// <summary>
/// Requires one of the schemes that an action's attributes name, if they name any. The framework pools them with those of the
/// mapping, so a user of the mapping's scheme alone would pass.
/// </summary>
internal sealed class OwnSchemes(IAuthorizeData[] rules)
    : AuthorizationHandler<OwnSchemes>,
        IAuthorizationRequirement,
        IAuthorizationRequirementData
{
    public static string[] NamedBy(IAuthorizeData rule) =>
        rule.AuthenticationSchemes?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
        ?? [];

    public IEnumerable<IAuthorizationRequirement> GetRequirements() => [this];

    public override string ToString() => "The caller must use a scheme that the action names.";

    protected override async Task HandleRequirementAsync(AuthorizationHandlerContext context, OwnSchemes requirement)
    {
        if (context.Resource is not HttpContext request || await requirement.IsMetAsync(request).ConfigureAwait(false))
        {
            context.Succeed(requirement);
        }
    }

    private async Task<bool> IsMetAsync(HttpContext request)
    {
        var provider = request.RequestServices.GetRequiredService<IAuthorizationPolicyProvider>();
        List<string> schemes = [.. rules.SelectMany(NamedBy)];
        foreach (IAuthorizeData rule in rules.Where(rule => !string.IsNullOrWhiteSpace(rule.Policy)))
        {
            schemes.AddRange(
                (await provider.GetPolicyAsync(rule.Policy!).ConfigureAwait(false))?.AuthenticationSchemes ?? []
            );
        }

        foreach (string scheme in schemes)
        {
            if ((await request.AuthenticateAsync(scheme).ConfigureAwait(false)).Succeeded)
            {
                return true;
            }
        }

        return schemes is [];
    }
}
