using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.AspNetCore;

/// <summary>
/// Requires the caller to be signed in by one of the schemes that an action's own attributes name. Without this, the
/// framework would pool those schemes with the mapping's, and a user of the mapping's scheme alone would pass.
/// </summary>
/// <remarks>
/// This one object is the endpoint metadata, the requirement and its handler. A requirement that is its own handler
/// need not be registered as a service: the framework calls it anyway.
/// </remarks>
/// <param name="ownRules">The action's [Authorize] attributes.</param>
internal sealed class OwnSchemeRequirement(IAuthorizeData[] ownRules)
    : AuthorizationHandler<OwnSchemeRequirement>,
        IAuthorizationRequirement,
        IAuthorizationRequirementData
{
    /// <summary>The schemes that an [Authorize] attribute lists.</summary>
    public static string[] SchemesNamedBy(IAuthorizeData rule)
    {
        string list = rule.AuthenticationSchemes ?? "";
        return list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
    }

    public IEnumerable<IAuthorizationRequirement> GetRequirements() => [this];

    public override string ToString() => "The caller must use a scheme that the action names.";

    protected override async Task HandleRequirementAsync(
        AuthorizationHandlerContext context,
        OwnSchemeRequirement requirement
    )
    {
        // Schemes exist only for HTTP requests.
        if (context.Resource is not HttpContext request || await requirement.IsMetAsync(request).ConfigureAwait(false))
        {
            context.Succeed(requirement);
        }
    }

    private async Task<bool> IsMetAsync(HttpContext request)
    {
        List<string> schemes = await FindOwnSchemesAsync(request.RequestServices).ConfigureAwait(false);

        // The action's rules name no scheme, not even through a policy, so any scheme will do.
        if (schemes.Count == 0)
        {
            return true;
        }

        foreach (string scheme in schemes)
        {
            AuthenticateResult result = await request.AuthenticateAsync(scheme).ConfigureAwait(false);
            if (result.Succeeded)
            {
                return true;
            }
        }

        return false;
    }

    // The schemes are collected by hand, because AuthorizationPolicy.CombineAsync would add those of the default policy
    // too.
    private async Task<List<string>> FindOwnSchemesAsync(IServiceProvider services)
    {
        var provider = services.GetRequiredService<IAuthorizationPolicyProvider>();
        List<string> schemes = [.. ownRules.SelectMany(SchemesNamedBy)];
        foreach (IAuthorizeData rule in ownRules.Where(rule => !string.IsNullOrWhiteSpace(rule.Policy)))
        {
            AuthorizationPolicy? named = await provider.GetPolicyAsync(rule.Policy!).ConfigureAwait(false);
            schemes.AddRange(named?.AuthenticationSchemes ?? []);
        }

        return schemes;
    }
}
