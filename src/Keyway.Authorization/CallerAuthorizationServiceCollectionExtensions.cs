using System.Security.Claims;
using Keyway;
using Keyway.Authorization;

namespace Microsoft.Extensions.DependencyInjection;

/// <summary>Brings authorization to the transports that have no HTTP request.</summary>
public static class CallerAuthorizationServiceCollectionExtensions
{
    /// <summary>
    /// Applies [Authorize], the application's policies and its fallback policy to calls that come over NATS, over a
    /// JSON-RPC stream or through a gate of your own. Without this, those transports refuse every guarded action.
    /// HTTP endpoints are not affected: there, ASP.NET Core finds the user.
    /// </summary>
    /// <param name="services">The application's services.</param>
    /// <param name="findUser">
    /// Finds the user that a call's headers prove, for example by validating a token. It gets the headers and the
    /// services of a scope, and gives null for an anonymous caller. It is not asked if the connection has a user.
    /// </param>
    public static IServiceCollection AddCallerAuthorization(
        this IServiceCollection services,
        Func<IReadOnlyDictionary<string, string>, IServiceProvider, ValueTask<ClaimsPrincipal?>>? findUser = null
    )
    {
        ArgumentNullException.ThrowIfNull(services);
        services.AddLogging().AddAuthorizationCore();
        return services.AddSingleton<ICallerAuthorizer>(root => new PolicyAuthorizer(root, findUser));
    }
}
