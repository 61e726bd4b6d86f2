using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Authorization.Policy;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.AspNetCore;

/// <summary>
/// Authorizes each call of a request whose one endpoint leads to many actions, by the rules that the middleware applies
/// to an action's own endpoint.
/// </summary>
internal sealed class ActionAuthorizer(HttpContext context)
{
    private static readonly WireError Unauthenticated = WireError.Refused(RefusalReason.Unauthenticated, "The action needs an authenticated caller.");
    private static readonly WireError Forbidden = WireError.Refused(RefusalReason.Forbidden, "The caller may not use this action.");

    // With no policy, the middleware would replace the user by that of the fallback policy's schemes, even for [AllowAnonymous].
    private static readonly AuthorizationPolicy Anybody = new AuthorizationPolicyBuilder().RequireAssertion(_ => true).Build();

    private readonly IServiceProvider _services = context.RequestServices;
    private readonly DateTimeOffset? _expires = context.Features.Get<IAuthenticateResultFeature>()?.AuthenticateResult?.Properties?.ExpiresUtc;
    private readonly DeferredFallback? _fallback = context.GetEndpoint()?.Metadata.GetMetadata<DeferredFallback>();

    /// <summary>
    /// Moves the fallback policy from the endpoint to each call, or it would shut out actions that allow anonymous
    /// callers. An endpoint that the user gave rules of its own keeps them, and then no fallback applies.
    /// </summary>
    public static IEndpointConventionBuilder Install(IEndpointConventionBuilder endpoint)
    {
        endpoint.DisableCookieRedirect().Finally(builder =>
        {
            if (!builder.Metadata.Any(item => item is IAuthorizeData or AuthorizationPolicy or IAuthorizationRequirementData))
            {
                builder.Metadata.Add(new DeferredFallback(IsLifted: builder.Metadata.Any(item => item is IAllowAnonymous)));
                builder.Metadata.Add(Anybody);
            }
        });
        return endpoint;
    }

    /// <summary>AllowAnonymous() on a group lifts the fallback policy, but by no way in does it lift an action's own [Authorize].</summary>
    public static void KeepOwnRules(EndpointBuilder endpoint, ActionInfo action)
    {
        foreach (IAllowAnonymous convention in action.IsProtected ? endpoint.Metadata.OfType<IAllowAnonymous>().ToList() : [])
        {
            endpoint.Metadata.Remove(convention);
        }
    }

    /// <summary>The request's endpoint with the action's metadata. Only the action itself can say that it is open to all.</summary>
    public static Endpoint? EndpointOf(ActionInfo action, Endpoint? shared) => shared is RouteEndpoint { RequestDelegate: { } handler } route
        ? new RouteEndpoint(
            handler, route.RoutePattern, route.Order, new([.. route.Metadata.Where(item => item is not IAllowAnonymous && item != Anybody), action, .. action.Attributes]), $"{route.DisplayName} => {action}")
        : shared;

    /// <summary>The policy that finds the action's user, and whether the caller must meet it.</summary>
    public async ValueTask<(AuthorizationPolicy? Policy, bool IsEnforced)> RulesAsync(ActionInfo action)
    {
        IAuthorizeData[] rules = [.. action.Attributes.OfType<IAuthorizeData>()];
        IAuthorizationRequirement[] requirements = [.. action.Attributes.OfType<IAuthorizationRequirementData>().SelectMany(data => data.GetRequirements())];
        bool hasOwn = rules.Length + requirements.Length > 0;
        if (!hasOwn && _fallback is null)
        {
            return default;
        }

        // With no rules, combining gives the fallback policy.
        bool isEnforced = !action.Attributes.OfType<IAllowAnonymous>().Any() && (hasOwn || !_fallback!.IsLifted);
        IAuthorizationPolicyProvider? provider = hasOwn && isEnforced ? _services.GetRequiredService<IAuthorizationPolicyProvider>() : _services.GetService<IAuthorizationPolicyProvider>();
        AuthorizationPolicy? policy = provider is null ? null : await AuthorizationPolicy.CombineAsync(provider, rules).ConfigureAwait(false);
        policy = requirements.Length == 0 ? policy : (policy is null ? new AuthorizationPolicyBuilder() : new(policy)).AddRequirements(requirements).Build();
        return isEnforced || policy?.AuthenticationSchemes.Count > 0 ? (policy, isEnforced) : default;
    }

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

        if (HasExpired(_expires) || HasExpired(identity.Properties?.ExpiresUtc))
        {
            return Unauthenticated;
        }

        PolicyAuthorizationResult result = await evaluator.AuthorizeAsync(policy, identity, context, context).ConfigureAwait(false);
        return result.Succeeded ? null : result.Challenged ? Unauthenticated : Forbidden;
    }

    /// <summary>For a request that is one call, and so can take on the action's endpoint and user.</summary>
    public async ValueTask<WireError?> CheckOnlyCallAsync(ActionInfo action)
    {
        context.SetEndpoint(EndpointOf(action, context.GetEndpoint()));
        return await RulesAsync(action).ConfigureAwait(false) is ({ } policy, var isEnforced) ? await CheckAsync(policy, isEnforced, _services).ConfigureAwait(false) : null;
    }

    // A WebSocket can outlive the credentials that opened it.
    private bool HasExpired(DateTimeOffset? expires) => expires < (_services.GetService<TimeProvider>() ?? TimeProvider.System).GetUtcNow() && context.WebSockets.IsWebSocketRequest;

    private sealed record DeferredFallback(bool IsLifted) : IAllowAnonymous;
}
