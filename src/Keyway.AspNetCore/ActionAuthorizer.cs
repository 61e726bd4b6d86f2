using System.Diagnostics.CodeAnalysis;
using Keyway.JsonRpc;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Authorization.Policy;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.AspNetCore;

/// <summary>
/// Authorizes each call of a request whose one endpoint leads to many actions, by the rules that the middleware applies
/// to an action's own endpoint.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A SemaphoreSlim holds nothing to dispose unless its wait handle is used.")]
internal sealed class ActionAuthorizer(HttpContext context)
{
    private static readonly WireError Unauthenticated = WireError.Refused(RefusalReason.Unauthenticated, "The action needs an authenticated caller.");
    private static readonly WireError Forbidden = WireError.Refused(RefusalReason.Forbidden, "The caller may not use this action.");

    private readonly IServiceProvider _services = context.RequestServices;
    private readonly CallFeatures _features = new(context);
    private readonly DateTimeOffset? _expires = context.Features.Get<IAuthenticateResultFeature>()?.AuthenticateResult?.Properties?.ExpiresUtc;
    private readonly bool _defersFallback = context.GetEndpoint()?.Metadata.GetMetadata<DeferredFallback>() is not null;

    // A WebSocket's calls run at once, and an HttpContext is for one thread.
    private readonly SemaphoreSlim _turn = new(1);

    /// <summary>
    /// Moves the fallback policy from the endpoint to each call, or it would shut out actions that allow anonymous
    /// callers. An endpoint that the user gave rules of its own keeps them, and then no fallback applies.
    /// </summary>
    public static IEndpointConventionBuilder Install(IEndpointConventionBuilder endpoint)
    {
        endpoint.DisableCookieRedirect().Finally(builder =>
        {
            if (!builder.Metadata.Any(item => item is IAuthorizeData or AuthorizationPolicy or IAuthorizationRequirementData or IAllowAnonymous))
            {
                builder.Metadata.Add(new DeferredFallback());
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

    /// <summary>A scheme may need the response as it sets itself up, as cookies do, so this must come before a WebSocket is accepted.</summary>
    public async Task PrepareSchemesAsync()
    {
        if (_services.GetService<IAuthenticationSchemeProvider>() is { } schemes && _services.GetService<IAuthenticationHandlerProvider>() is { } handlers)
        {
            foreach (AuthenticationScheme scheme in await schemes.GetAllSchemesAsync().ConfigureAwait(false))
            {
                await handlers.GetHandlerAsync(context, scheme.Name).ConfigureAwait(false);
            }
        }
    }

    public IPass PassFor(ActionInfo action) => new Pass(this, action, new(_features, action));

    private async ValueTask<WireError?> CheckAsync(ActionInfo action)
    {
        if (await PolicyAsync(action).ConfigureAwait(false) is not { } policy)
        {
            return null;
        }

        await _turn.WaitAsync().ConfigureAwait(false);
        try
        {
            var evaluator = _services.GetRequiredService<IPolicyEvaluator>();
            AuthenticateResult identity = await evaluator.AuthenticateAsync(policy, context).ConfigureAwait(false);
            if (HasExpired(_expires) || HasExpired(identity.Properties?.ExpiresUtc))
            {
                return Unauthenticated;
            }

            PolicyAuthorizationResult result = await evaluator.AuthorizeAsync(policy, identity, context, context).ConfigureAwait(false);
            return result.Succeeded ? null : result.Challenged ? Unauthenticated : Forbidden;
        }
        finally
        {
            _turn.Release();
        }
    }

    // A WebSocket can outlive the credentials that opened it.
    private bool HasExpired(DateTimeOffset? expires) => expires < (_services.GetService<TimeProvider>() ?? TimeProvider.System).GetUtcNow() && context.WebSockets.IsWebSocketRequest;

    private async ValueTask<AuthorizationPolicy?> PolicyAsync(ActionInfo action)
    {
        IAuthorizeData[] rules = [.. action.Attributes.OfType<IAuthorizeData>()];
        IAuthorizationRequirement[] requirements = [.. action.Attributes.OfType<IAuthorizationRequirementData>().SelectMany(data => data.GetRequirements())];
        bool hasOwn = rules.Length + requirements.Length > 0;
        if (action.Attributes.OfType<IAllowAnonymous>().Any() || !(hasOwn || _defersFallback))
        {
            return null;
        }

        // With no rules, combining gives the fallback policy.
        IAuthorizationPolicyProvider? provider = hasOwn ? _services.GetRequiredService<IAuthorizationPolicyProvider>() : _services.GetService<IAuthorizationPolicyProvider>();
        AuthorizationPolicy? policy = provider is null ? null : await AuthorizationPolicy.CombineAsync(provider, rules).ConfigureAwait(false);
        return requirements.Length == 0 ? policy : (policy is null ? new AuthorizationPolicyBuilder() : new(policy)).AddRequirements(requirements).Build();
    }

    private sealed class DeferredFallback : IAllowAnonymous;

    private sealed class Pass(ActionAuthorizer authorizer, ActionInfo action, CallFeatures.View view) : IPass
    {
        public void Enter() => view.Enter();

        public ValueTask<WireError?> CheckAsync() => authorizer.CheckAsync(action);
    }
}
