using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.AspNetCore;

/// <summary>Tells when credentials expire, for streams and WebSockets, which can outlive them.</summary>
internal static class Credentials
{
    /// <summary>The expiry of those by which a policy has just found the user.</summary>
    public static async ValueTask<Expiry?> ExpiryOfAsync(HttpContext context, AuthorizationPolicy policy)
    {
        DateTimeOffset? expires = context
            .Features.Get<IAuthenticateResultFeature>()
            ?.AuthenticateResult?.Properties?.ExpiresUtc;

        // Middleware that sets the user drops the result, but the default scheme still remembers its own.
        if (
            expires is null
            && policy.AuthenticationSchemes.Count == 0
            && await DefaultSchemeAsync(context).ConfigureAwait(false) is { } scheme
        )
        {
            expires = (await context.AuthenticateAsync(scheme).ConfigureAwait(false)) is { Succeeded: true } result
                ? result.Properties?.ExpiresUtc
                : null;
        }

        return expires is { } time
            ? new(time, context.RequestServices.GetService<TimeProvider>() ?? TimeProvider.System)
            : null;
    }

    /// <summary>The expiry of those that the middleware let in. There is none if the route is open to all.</summary>
    public static async ValueTask<Expiry?> ExpiryOnRouteAsync(HttpContext context) =>
        context.GetEndpoint() is { } endpoint
        && await ActionRules.PolicyOfAsync(endpoint, context.RequestServices).ConfigureAwait(false)
            is ({ } policy, true)
            ? await ExpiryOfAsync(context, policy).ConfigureAwait(false)
            : null;

    public static async ValueTask<string?> DefaultSchemeAsync(HttpContext context) =>
        context.RequestServices.GetService<IAuthenticationSchemeProvider>() is { } schemes
            ? (await schemes.GetDefaultAuthenticateSchemeAsync().ConfigureAwait(false))?.Name
            : null;
}
