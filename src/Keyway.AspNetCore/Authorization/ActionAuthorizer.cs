using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Authorization.Policy;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.AspNetCore;

/// <summary>
/// Authorizes each call of a request whose one endpoint leads to many actions, by the rules that the middleware applies
/// to an action's own endpoint.
/// </summary>
internal sealed class ActionAuthorizer(HttpContext context)
{
    private static readonly WireError Unauthenticated = WireError.Refused(
        RefusalReason.Unauthenticated,
        "The action needs an authenticated caller."
    );
    private static readonly WireError Forbidden = WireError.Refused(
        RefusalReason.Forbidden,
        "The caller may not use this action."
    );

    private readonly IServiceProvider _services = context.RequestServices;
    private readonly Endpoint? _shared = context.GetEndpoint();

    public Endpoint EndpointOf(ActionInfo action) => ActionRules.EndpointOf(action, _shared, _services);

    public ValueTask<(AuthorizationPolicy? Policy, bool IsEnforced)> PolicyOfAsync(ActionInfo action) =>
        ActionRules.PolicyOfAsync(EndpointOf(action), _services);

    /// <summary>Finds the user, which a policy with schemes of its own replaces, and gives the refusal if there is one.</summary>
    /// <param name="policy">The action's policy.</param>
    /// <param name="isEnforced">Whether the caller must meet it.</param>
    /// <param name="scope">Where the policy's handlers come from.</param>
    public async ValueTask<WireError?> CheckAsync(AuthorizationPolicy policy, bool isEnforced, IServiceProvider scope)
    {
        var evaluator = scope.GetRequiredService<IPolicyEvaluator>();
        AuthenticateResult identity = await evaluator.AuthenticateAsync(policy, context).ConfigureAwait(false);
        if (identity.Succeeded)
        {
            context.Features.Get<IAuthenticateResultFeature>()?.AuthenticateResult = identity;
        }

        if (!isEnforced)
        {
            return null;
        }

        PolicyAuthorizationResult result = await evaluator
            .AuthorizeAsync(policy, identity, context, context)
            .ConfigureAwait(false);
        return result.Succeeded ? null
            : result.Challenged ? Unauthenticated
            : Forbidden;
    }

    /// <summary>For a request that is one call, and so can take on the action's endpoint and user.</summary>
    public async ValueTask<WireError?> CheckOnlyCallAsync(ActionInfo action)
    {
        context.SetEndpoint(EndpointOf(action));
        return await PolicyOfAsync(action).ConfigureAwait(false) is ({ } policy, var isEnforced)
            ? await CheckAsync(policy, isEnforced, _services).ConfigureAwait(false)
            : null;
    }
}
