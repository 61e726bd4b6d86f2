using Microsoft.AspNetCore.Authorization;

namespace Keyway.Shared;

/// <summary>
/// Adds to a policy the requirements that attributes bring with them, as ASP.NET Core's middleware does.
/// <see cref="AuthorizationPolicy"/>'s own methods for combining know nothing of such attributes.
/// </summary>
internal static class PolicyRequirements
{
    public static IAuthorizationRequirement[] Of(IEnumerable<IAuthorizationRequirementData> attributes) =>
        [.. attributes.SelectMany(attribute => attribute.GetRequirements())];

    public static AuthorizationPolicy? Add(AuthorizationPolicy? policy, IAuthorizationRequirement[] requirements)
    {
        if (requirements.Length == 0)
        {
            return policy;
        }

        var builder = policy is null ? new AuthorizationPolicyBuilder() : new AuthorizationPolicyBuilder(policy);
        return builder.AddRequirements(requirements).Build();
    }
}
