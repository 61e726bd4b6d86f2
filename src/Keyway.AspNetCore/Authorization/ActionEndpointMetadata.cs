using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.AspNetCore;

/// <summary>
/// Prepares the endpoint metadata from which an action's authorization policy is made. That metadata is the action's
/// attributes together with the conventions of its mapping, such as <c>MapSchema(...).RequireAuthorization()</c>.
/// </summary>
/// <remarks>
/// On a route, each action has its own endpoint. JSON-RPC and webhooks have one <em>shared endpoint</em> for all
/// actions, so <see cref="EndpointFor"/> makes up the endpoint that an action would have had.
/// </remarks>
internal static class ActionEndpointMetadata
{
    // These two are put on a shared endpoint, so that the authorization middleware lets every request in, and each call
    // is judged by itself. [AllowAnonymous] is not enough: on an endpoint with no policy, the middleware still signs
    // the user in by the schemes of the fallback policy.
    private static readonly AllowAnonymousAttribute LetThrough = new();
    private static readonly AuthorizationPolicy AnybodyPolicy = new AuthorizationPolicyBuilder()
        .RequireAssertion(_ => true)
        .Build();

    // Stands in for the shared endpoint where there is none, because the cache below cannot have a null key.
    private static readonly Endpoint NoEndpoint = new(requestDelegate: null, metadata: null, displayName: null);

    // By shared endpoint, and then by action.
    private static readonly ConditionalWeakTable<
        Endpoint,
        ConcurrentDictionary<ActionInfo, Endpoint>
    > MadeUpEndpoints = [];

    /// <summary>
    /// Sets up a shared endpoint so that the application's fallback policy does not apply to it. There the policy would
    /// shut out even the actions that allow anonymous callers, so it is applied to each call instead.
    /// </summary>
    public static IEndpointConventionBuilder MarkAsShared(
        IEndpointConventionBuilder sharedEndpoint,
        SchemaMapping mapping
    )
    {
        sharedEndpoint.WithMetadata(mapping);
        sharedEndpoint.DisableCookieRedirect();
        sharedEndpoint.Finally(builder =>
        {
            // An endpoint with rules of its own keeps them, and the fallback policy does not apply to it anyway.
            bool hasOwnRules = builder.Metadata.Any(item =>
                item is IAuthorizeData or AuthorizationPolicy or IAuthorizationRequirementData
            );
            if (!hasOwnRules)
            {
                builder.Metadata.Add(LetThrough);
                builder.Metadata.Add(AnybodyPolicy);
            }
        });
        return sharedEndpoint;
    }

    /// <summary>
    /// Makes sure that an action's own [Authorize] is enforced. The conventions of a mapping could weaken that
    /// attribute in three ways, and each of the three calls below prevents one of them.
    /// </summary>
    public static void KeepOwnGuard(IList<object> metadata, ActionInfo action, IServiceProvider services)
    {
        var guards = ActionGuards.Of(action);
        if (!guards.IsGuarded)
        {
            return;
        }

        IAuthorizeData[] ownRules = [.. guards.Rules.OfType<IAuthorizeData>()];
        RemoveAllowAnonymous(metadata);
        KeepOwnSchemes(metadata, ownRules);
        KeepDefaultPolicy(metadata, ownRules, services);
    }

    /// <summary>A copy of a shared endpoint, with the metadata that one action would have on its own route.</summary>
    public static Endpoint EndpointFor(ActionInfo action, Endpoint? shared, IServiceProvider services)
    {
        shared ??= NoEndpoint;
        ConcurrentDictionary<ActionInfo, Endpoint> endpoints = MadeUpEndpoints.GetOrCreateValue(shared);
        return endpoints.GetOrAdd(
            action,
            static (action, state) => MakeUp(action, state.shared, state.services),
            (shared, services)
        );
    }

    // AllowAnonymous() on the mapping would switch off every rule.
    private static void RemoveAllowAnonymous(IList<object> metadata)
    {
        foreach (IAllowAnonymous convention in metadata.OfType<IAllowAnonymous>().ToList())
        {
            metadata.Remove(convention);
        }
    }

    // The framework pools the schemes of all rules, so a user of the mapping's scheme would pass the action's rule.
    private static void KeepOwnSchemes(IList<object> metadata, IAuthorizeData[] ownRules)
    {
        bool mappingHasRules = metadata.Count(item => item is IAuthorizeData or AuthorizationPolicy) > ownRules.Length;
        bool mayNameSchemes = ownRules.Any(rule => rule.Policy is not null || rule.AuthenticationSchemes is not null);
        if (mappingHasRules && mayNameSchemes)
        {
            metadata.Add(new OwnSchemeRequirement(ownRules));
        }
    }

    // An [Authorize] with no policy and no roles stands for the default policy. The framework leaves the default policy
    // out if the metadata also holds an AuthorizationPolicy object, so this method adds it.
    private static void KeepDefaultPolicy(IList<object> metadata, IAuthorizeData[] ownRules, IServiceProvider services)
    {
        bool hasPolicyObject = metadata.OfType<AuthorizationPolicy>().Any();
        bool hasBareRule = ownRules.Any(rule =>
            string.IsNullOrWhiteSpace(rule.Policy) && string.IsNullOrEmpty(rule.Roles)
        );
        if (hasPolicyObject && hasBareRule && services.GetService<IAuthorizationPolicyProvider>() is { } provider)
        {
            metadata.Add(provider.GetDefaultPolicyAsync().GetAwaiter().GetResult());
        }
    }

    private static Endpoint MakeUp(ActionInfo action, Endpoint shared, IServiceProvider services)
    {
        IEnumerable<object> conventions = shared.Metadata.Where(item => item != LetThrough && item != AnybodyPolicy);
        List<object> items = [.. conventions, action, .. ActionGuards.Of(action).AllAttributes];
        KeepOwnGuard(items, action, services);

        var metadata = new EndpointMetadataCollection(items);
        string displayName = $"{shared.DisplayName} => {action}";
        if (shared is RouteEndpoint { RequestDelegate: { } handler } route)
        {
            return new RouteEndpoint(handler, route.RoutePattern, route.Order, metadata, displayName);
        }

        return new Endpoint(shared.RequestDelegate, metadata, displayName);
    }
}
