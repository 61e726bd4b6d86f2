using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.AspNetCore;

/// <summary>
/// Tells when a request's credentials expire. A stream or a WebSocket needs to know, because it can stay open for
/// longer than the credentials are valid.
/// </summary>
internal static class RequestCredentials
{
    /// <summary>
    /// The expiry of the credentials by which a policy has just found the user. It is null if they never expire, and
    /// if the policy lets in callers who have no credentials at all.
    /// </summary>
    public static async ValueTask<CredentialExpiry?> FindExpiryAsync(HttpContext context, EndpointPolicy? policy)
    {
        if (policy is not { IsEnforced: true })
        {
            return null;
        }

        AuthenticateResult? current = context.Features.Get<IAuthenticateResultFeature>()?.AuthenticateResult;
        DateTimeOffset? expires = current?.Properties?.ExpiresUtc;
        if (expires is null && !policy.HasOwnSchemes)
        {
            // A middleware that sets context.User clears the request's AuthenticateResult, and the expiry with it. The
            // default scheme still remembers its own result. If the policy names schemes, those found the user, so the
            // default scheme's expiry may belong to other credentials.
            AuthenticateResult? byDefault = await AuthenticateByDefaultAsync(context).ConfigureAwait(false);
            expires = byDefault?.Properties?.ExpiresUtc;
        }

        if (expires is null)
        {
            return null;
        }

        TimeProvider clock = context.RequestServices.GetService<TimeProvider>() ?? TimeProvider.System;
        return new CredentialExpiry(expires.Value, clock);
    }

    /// <summary>The name of the application's default authentication scheme, if it has one.</summary>
    public static async ValueTask<string?> FindDefaultSchemeAsync(HttpContext context)
    {
        if (context.RequestServices.GetService<IAuthenticationSchemeProvider>() is not { } schemes)
        {
            return null;
        }

        AuthenticationScheme? scheme = await schemes.GetDefaultAuthenticateSchemeAsync().ConfigureAwait(false);
        return scheme?.Name;
    }

    /// <summary>The default scheme's result, or null if that scheme finds no user or there is no such scheme.</summary>
    public static async ValueTask<AuthenticateResult?> AuthenticateByDefaultAsync(HttpContext context)
    {
        string? scheme = await FindDefaultSchemeAsync(context).ConfigureAwait(false);
        if (scheme is null)
        {
            return null;
        }

        AuthenticateResult result = await context.AuthenticateAsync(scheme).ConfigureAwait(false);
        return result.Succeeded ? result : null;
    }
}
