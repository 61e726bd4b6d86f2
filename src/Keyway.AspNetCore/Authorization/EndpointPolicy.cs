using Keyway.Shared;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Authorization.Policy;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.AspNetCore;

/// <summary>
/// The authorization policy of an action's endpoint. It is made and applied in the same way as by ASP.NET Core's
/// authorization middleware, for the calls that this middleware cannot judge one by one.
/// </summary>
/// <param name="Policy">Finds the user by its schemes, and lists what that user must meet.</param>
/// <param name="IsEnforced">
/// False for an endpoint that allows anonymous callers. The policy then only finds the user.
/// </param>
internal sealed record EndpointPolicy(AuthorizationPolicy Policy, bool IsEnforced)
{
    /// <summary>
    /// Whether the policy names authentication schemes. Applying it then replaces the request's user.
    /// </summary>
    public bool HasOwnSchemes => Policy.AuthenticationSchemes.Count > 0;

    /// <summary>
    /// Makes an endpoint's policy. Gives null if there is nothing to check and no other user to find.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// The endpoint has rules, but the application has no authorization.
    /// </exception>
    public static async ValueTask<EndpointPolicy?> OfAsync(Endpoint endpoint, IServiceProvider services)
    {
        EndpointMetadataCollection metadata = endpoint.Metadata;
        IReadOnlyList<IAuthorizeData> rules = metadata.GetOrderedMetadata<IAuthorizeData>();
        IReadOnlyList<AuthorizationPolicy> policies = metadata.GetOrderedMetadata<AuthorizationPolicy>();
        IAuthorizationRequirement[] requirements = PolicyRequirements.Of(
            metadata.GetOrderedMetadata<IAuthorizationRequirementData>()
        );
        bool isEnforced = metadata.GetMetadata<IAllowAnonymous>() is null;

        if (services.GetService<IAuthorizationPolicyProvider>() is not { } provider)
        {
            if (isEnforced && rules.Count + policies.Count + requirements.Length > 0)
            {
                throw new InvalidOperationException(
                    $"{endpoint} needs authorization, but the application has none. Call services.AddAuthorization()."
                );
            }

            return null;
        }

        // With no rules and no policies, combining gives the application's fallback policy, if it has one.
        AuthorizationPolicy? combined = await AuthorizationPolicy
            .CombineAsync(provider, rules, policies)
            .ConfigureAwait(false);
        if (PolicyRequirements.Add(combined, requirements) is not { } policy)
        {
            return null;
        }

        var result = new EndpointPolicy(policy, isEnforced);
        return isEnforced || result.HasOwnSchemes ? result : null;
    }

    /// <summary>Makes and applies the policy of the request's current endpoint.</summary>
    public static async ValueTask<Verdict> ApplyToRequestAsync(HttpContext context)
    {
        EndpointPolicy? policy = await OfAsync(context.GetEndpoint()!, context.RequestServices).ConfigureAwait(false);
        if (policy is null)
        {
            return Verdict.Allowed;
        }

        return await policy.ApplyAsync(context, context.RequestServices).ConfigureAwait(false);
    }

    /// <summary>Finds the request's user by the policy's schemes, and judges that user.</summary>
    /// <param name="context">The request.</param>
    /// <param name="scope">Gives the application's authorization handlers.</param>
    public async ValueTask<Verdict> ApplyAsync(HttpContext context, IServiceProvider scope)
    {
        var evaluator = scope.GetRequiredService<IPolicyEvaluator>();
        AuthenticateResult identity = await evaluator.AuthenticateAsync(Policy, context).ConfigureAwait(false);

        // Replacing the request's user clears the request's AuthenticateResult. So the new result is stored, for code
        // that reads it later, such as to learn when the credentials expire.
        if (identity.Succeeded && context.Features.Get<IAuthenticateResultFeature>() is { } feature)
        {
            feature.AuthenticateResult = identity;
        }

        if (!IsEnforced)
        {
            return Verdict.Allowed;
        }

        PolicyAuthorizationResult result = await evaluator
            .AuthorizeAsync(Policy, identity, context, resource: context)
            .ConfigureAwait(false);
        if (result.Succeeded)
        {
            return Verdict.Allowed;
        }

        return Verdict.Refused(result.Challenged ? Refusals.Unauthenticated : Refusals.Forbidden);
    }
}
