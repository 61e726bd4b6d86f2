using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Primitives;

namespace Keyway.AspNetCore;

/// <summary>
/// Gives a 401 the header <c>WWW-Authenticate</c>, which RFC 9110 demands. The endpoint's authentication schemes say
/// what the header holds, as they do when [Authorize] turns a caller away.
/// </summary>
internal static class ChallengeHeader
{
    // For an application that has no scheme with a challenge of its own, such as one that uses only cookies.
    private const string Fallback = "Custom";

    /// <summary>Adds the header when the response starts, if its status is then 401 and nobody has set one.</summary>
    public static void AddIfMissing(HttpResponse response)
    {
        if (!response.HasStarted)
        {
            response.OnStarting(static context => AddAsync((HttpContext)context), response.HttpContext);
        }
    }

    private static async Task AddAsync(HttpContext context)
    {
        HttpResponse response = context.Response;
        if (response.StatusCode != StatusCodes.Status401Unauthorized || response.Headers.WWWAuthenticate.Count > 0)
        {
            return;
        }

        StringValues challenges = default;
        try
        {
            foreach (string scheme in await FindSchemesAsync(context).ConfigureAwait(false))
            {
                StringValues ofScheme = await AskSchemeAsync(context, scheme).ConfigureAwait(false);
                challenges = StringValues.Concat(challenges, ofScheme);
            }
        }
        catch (Exception exception)
        {
            context.KeywayLogger().ErrorHookFailed(exception, "authentication challenge");
        }

        response.Headers.WWWAuthenticate = challenges.Count > 0 ? challenges : Fallback;
    }

    /// <summary>The schemes that the endpoint's policy names, or else the application's default one.</summary>
    private static async Task<IReadOnlyList<string>> FindSchemesAsync(HttpContext context)
    {
        IServiceProvider services = context.RequestServices;
        if (services.GetService<IAuthenticationSchemeProvider>() is not { } provider)
        {
            return [];
        }

        if (context.GetEndpoint() is { } endpoint)
        {
            EndpointPolicy? policy = await EndpointPolicy.OfAsync(endpoint, services).ConfigureAwait(false);
            if (policy is { HasOwnSchemes: true })
            {
                return policy.Policy.AuthenticationSchemes;
            }
        }

        AuthenticationScheme? scheme = await provider.GetDefaultChallengeSchemeAsync().ConfigureAwait(false);
        return scheme is null ? [] : [scheme.Name];
    }

    /// <summary>
    /// Has a scheme write its challenge to a spare response, and gives only the header. A challenge may also redirect,
    /// set cookies or write a body, and none of that may replace the reply that the handler chose.
    /// </summary>
    private static async Task<StringValues> AskSchemeAsync(HttpContext context, string scheme)
    {
        IFeatureCollection features = context.Features;
        var response = features.Get<IHttpResponseFeature>();
        var body = features.Get<IHttpResponseBodyFeature>();
        var cookies = features.Get<IResponseCookiesFeature>();
        var spare = new HttpResponseFeature();
        features.Set<IHttpResponseFeature>(spare);
        features.Set<IHttpResponseBodyFeature>(new StreamResponseBodyFeature(Stream.Null));
        features.Set<IResponseCookiesFeature>(new ResponseCookiesFeature(features));
        try
        {
            await context.ChallengeAsync(scheme).ConfigureAwait(false);
            return spare.Headers.WWWAuthenticate;
        }
        finally
        {
            features.Set(response);
            features.Set(body);
            features.Set(cookies);
        }
    }
}
