using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.AspNetCore;

/// <summary>Joins an action's attributes and its mapping's conventions into one endpoint and one policy, alike for every way in.</summary>
internal static class ActionRules
{
    // With no policy, the middleware would replace the user by that of the fallback policy's schemes, even for [AllowAnonymous].
    private static readonly AuthorizationPolicy Anybody = new AuthorizationPolicyBuilder()
        .RequireAssertion(_ => true)
        .Build();
    private static readonly AllowAnonymousAttribute Deferred = new();
    private static readonly Endpoint NoEndpoint = new(requestDelegate: null, metadata: null, displayName: null);
    private static readonly ConditionalWeakTable<Endpoint, ConcurrentDictionary<ActionInfo, Endpoint>> Known = [];

    /// <summary>
    /// Moves the fallback policy from an endpoint that leads to many actions to each call, or it would shut out actions that
    /// allow anonymous callers. An endpoint that the user gave rules of its own keeps them, and then no fallback applies.
    /// </summary>
    public static IEndpointConventionBuilder DeferFallback(IEndpointConventionBuilder endpoint)
    {
        endpoint
            .DisableCookieRedirect()
            .Finally(builder =>
            {
                if (
                    !builder.Metadata.Any(item =>
                        item is IAuthorizeData or AuthorizationPolicy or IAuthorizationRequirementData
                    )
                )
                {
                    builder.Metadata.Add(Deferred);
                    builder.Metadata.Add(Anybody);
                }
            });
        return endpoint;
    }

    /// <summary>Undoes the three ways in which a convention would lift an action's own [Authorize].</summary>
    public static void KeepOwn(IList<object> metadata, ActionInfo action, IServiceProvider services)
    {
        if (!action.IsProtected)
        {
            return;
        }

        foreach (IAllowAnonymous convention in metadata.OfType<IAllowAnonymous>().ToList())
        {
            metadata.Remove(convention);
        }

        IAuthorizeData[] own = [.. action.Attributes.OfType<IAuthorizeData>()];
        if (
            metadata.Count(item => item is IAuthorizeData or AuthorizationPolicy) > own.Length
            && own.Any(rule => rule.Policy is not null || rule.AuthenticationSchemes is not null)
        )
        {
            metadata.Add(new OwnSchemes(own));
        }

        // Beside a policy object, the framework no longer reads a bare [Authorize] as the default policy.
        if (
            metadata.OfType<AuthorizationPolicy>().Any()
            && own.Any(rule => string.IsNullOrWhiteSpace(rule.Policy) && string.IsNullOrEmpty(rule.Roles))
            && services.GetService<IAuthorizationPolicyProvider>() is { } provider
        )
        {
            metadata.Add(provider.GetDefaultPolicyAsync().GetAwaiter().GetResult());
        }
    }

    /// <summary>An endpoint that leads to many actions, with the metadata that one of them would have on its route.</summary>
    public static Endpoint EndpointOf(ActionInfo action, Endpoint? shared, IServiceProvider services) =>
        Known
            .GetOrCreateValue(shared ??= NoEndpoint)
            .GetOrAdd(action, static (action, state) => Join(action, state.shared, state.services), (shared, services));

    /// <summary>The policy that finds the user of an action's endpoint, and whether the caller must meet it.</summary>
    public static async ValueTask<(AuthorizationPolicy? Policy, bool IsEnforced)> PolicyOfAsync(
        Endpoint endpoint,
        IServiceProvider services
    )
    {
        EndpointMetadataCollection metadata = endpoint.Metadata;
        IReadOnlyList<IAuthorizeData> rules = metadata.GetOrderedMetadata<IAuthorizeData>();
        IReadOnlyList<AuthorizationPolicy> policies = metadata.GetOrderedMetadata<AuthorizationPolicy>();
        IAuthorizationRequirement[] requirements =
        [
            .. metadata.GetOrderedMetadata<IAuthorizationRequirementData>().SelectMany(data => data.GetRequirements()),
        ];
        bool isEnforced = metadata.GetMetadata<IAllowAnonymous>() is null;
        if (services.GetService<IAuthorizationPolicyProvider>() is not { } provider)
        {
            return isEnforced && rules.Count + policies.Count + requirements.Length > 0
                ? throw new InvalidOperationException(
                    $"{endpoint} needs authorization, but the application has none. Call services.AddAuthorization()."
                )
                : default;
        }

        // With no rules, combining gives the fallback policy.
        AuthorizationPolicy? policy = await AuthorizationPolicy
            .CombineAsync(provider, rules, policies)
            .ConfigureAwait(false);
        policy =
            requirements.Length == 0
                ? policy
                : (policy is null ? new AuthorizationPolicyBuilder() : new(policy))
                    .AddRequirements(requirements)
                    .Build();
        return policy is not null && (isEnforced || policy.AuthenticationSchemes.Count > 0)
            ? (policy, isEnforced)
            : default;
    }

    private static Endpoint Join(ActionInfo action, Endpoint shared, IServiceProvider services)
    {
        List<object> metadata =
        [
            .. shared.Metadata.Where(item => item != Deferred && item != Anybody),
            action,
            .. action.Attributes,
        ];
        KeepOwn(metadata, action, services);
        string name = $"{shared.DisplayName} => {action}";
        return shared is RouteEndpoint { RequestDelegate: { } handler } route
            ? new RouteEndpoint(handler, route.RoutePattern, route.Order, new(metadata), name)
            : new Endpoint(shared.RequestDelegate, new(metadata), name);
    }
}
