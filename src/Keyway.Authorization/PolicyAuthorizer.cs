using System.Globalization;
using System.Security.Claims;
using Keyway.Shared;
using Microsoft.AspNetCore.Authorization;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Authorization;

/// <summary>
/// Judges callers who came with no HTTP request, by the same policies that ASP.NET Core's middleware applies on a
/// route.
/// Each check runs in a scope of its own, so that no scoped service can carry one call's user to another.
/// </summary>
internal sealed class PolicyAuthorizer(
    IServiceProvider root,
    Func<IReadOnlyDictionary<string, string>, IServiceProvider, ValueTask<ClaimsPrincipal?>>? findUser
) : ICallerAuthorizer
{
    // The claim in which a JSON Web Token gives its expiry, in Unix seconds.
    private const string ExpiryClaim = "exp";

    private readonly TimeProvider _clock = root.GetService<TimeProvider>() ?? TimeProvider.System;

    public async ValueTask<ClaimsPrincipal?> FindUserAsync(IReadOnlyDictionary<string, string> headers)
    {
        if (findUser is null)
        {
            return null;
        }

        AsyncServiceScope scope = root.CreateAsyncScope();
        await using (scope.ConfigureAwait(false))
        {
            return await findUser(headers, scope.ServiceProvider).ConfigureAwait(false);
        }
    }

    public async ValueTask<Verdict> AuthorizeAsync(ClaimsPrincipal? user, ActionInfo action)
    {
        Attribute[] attributes = [.. ActionGuards.Of(action).AllAttributes];
        if (attributes.Any(attribute => attribute is IAllowAnonymous))
        {
            return Verdict.Allowed;
        }

        AsyncServiceScope scope = root.CreateAsyncScope();
        await using (scope.ConfigureAwait(false))
        {
            AuthorizationPolicy? policy = await CombineAsync(attributes, scope.ServiceProvider).ConfigureAwait(false);
            if (policy is null)
            {
                return Verdict.Allowed;
            }

            return await ApplyAsync(policy, AsSeenBy(policy, user), action, scope.ServiceProvider)
                .ConfigureAwait(false);
        }
    }

    /// <summary>
    /// Combines an action's attributes into one policy. If no attribute asks for authorization, this gives the
    /// application's fallback policy, or null if the application has no fallback policy.
    /// </summary>
    private static async ValueTask<AuthorizationPolicy?> CombineAsync(Attribute[] attributes, IServiceProvider services)
    {
        var provider = services.GetRequiredService<IAuthorizationPolicyProvider>();
        AuthorizationPolicy? policy = await AuthorizationPolicy
            .CombineAsync(provider, attributes.OfType<IAuthorizeData>())
            .ConfigureAwait(false);
        return PolicyRequirements.Add(
            policy,
            PolicyRequirements.Of(attributes.OfType<IAuthorizationRequirementData>())
        );
    }

    /// <summary>
    /// Gives the user as a policy should see them. A policy that names authentication schemes, such as "Bearer", sees
    /// only the identities from those schemes. A scheme cannot run without an HTTP request, so each identity's
    /// <c>AuthenticationType</c> is taken as the name of its scheme. If no identity is left, the user is anonymous.
    /// </summary>
    private static ClaimsPrincipal AsSeenBy(AuthorizationPolicy policy, ClaimsPrincipal? user)
    {
        if (user is not null && policy.AuthenticationSchemes.Count == 0)
        {
            return user;
        }

        IEnumerable<ClaimsIdentity> identities = user?.Identities ?? [];
        IEnumerable<ClaimsIdentity> accepted = identities.Where(identity =>
            policy.AuthenticationSchemes.Contains(identity.AuthenticationType)
        );
        return new ClaimsPrincipal(accepted.DefaultIfEmpty(new ClaimsIdentity()));
    }

    private async ValueTask<Verdict> ApplyAsync(
        AuthorizationPolicy policy,
        ClaimsPrincipal user,
        ActionInfo action,
        IServiceProvider services
    )
    {
        var authorization = services.GetRequiredService<IAuthorizationService>();
        AuthorizationResult result = await authorization
            .AuthorizeAsync(user, resource: action, policy)
            .ConfigureAwait(false);
        if (result.Succeeded)
        {
            return Verdict.Allowed with { Expiry = ExpiryOf(user) };
        }

        bool isSignedIn = user.Identities.Any(identity => identity.IsAuthenticated);
        return Verdict.Refused(isSignedIn ? Refusals.Forbidden : Refusals.Unauthenticated);
    }

    /// <summary>
    /// When the user's token expires, or null if the user has no readable expiry claim. The gate refuses calls and ends
    /// open streams after that time.
    /// </summary>
    private CredentialExpiry? ExpiryOf(ClaimsPrincipal user)
    {
        string? claim = user.FindFirst(ExpiryClaim)?.Value;
        if (!double.TryParse(claim, NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds))
        {
            return null;
        }

        // FromUnixTimeSeconds would throw for a claim outside the range of dates.
        long wholeSeconds = Math.Clamp((long)seconds, 0, DateTimeOffset.MaxValue.ToUnixTimeSeconds());
        return new CredentialExpiry(DateTimeOffset.FromUnixTimeSeconds(wholeSeconds), _clock);
    }
}
