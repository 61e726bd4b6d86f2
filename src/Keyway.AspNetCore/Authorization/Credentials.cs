using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.AspNetCore;

/// <summary>Tells when credentials expire, for streams and WebSockets, which can outlive them.</summary>
internal static class Credentials
{
    public static Expiry? ExpiryOf(IServiceProvider services, params AuthenticateResult?[] results) =>
        results.Min(result => result?.Properties?.ExpiresUtc) is { } time ? new(time, services.GetService<TimeProvider>() ?? TimeProvider.System) : null;

    /// <summary>The expiry of those that the middleware let in. There is none if the route is open to all.</summary>
    public static async ValueTask<Expiry?> ExpiryOnRouteAsync(HttpContext context) =>
        context.Features.Get<IAuthenticateResultFeature>()?.AuthenticateResult is { } result && context.GetEndpoint() is { } endpoint
            && (await ActionRules.PolicyOfAsync(endpoint, context.RequestServices).ConfigureAwait(false)).IsEnforced
            ? ExpiryOf(context.RequestServices, result)
            : null;
}
