using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Keyway.AspNetCore;

/// <summary>Says at start-up what the [Authorize] attributes of a mapped schema need and the application lacks.</summary>
internal static partial class AuthorizationWarnings
{
    public static void Give(IServiceProvider root, SchemaServer server)
    {
        // Beside [AllowAnonymous], a policy is still looked up and a scheme still runs.
        ActionInfo[] guarded =
        [
            .. server
                .Actions.Select(served => served.Action)
                .Where(action => action.IsProtected || action.Attributes.OfType<IAuthorizeData>().Any()),
        ];
        if (guarded is [])
        {
            return;
        }

        if (root.GetService<IAuthorizationPolicyProvider>() is not { } policies)
        {
            if (Array.Find(guarded, action => action.IsProtected) is { } first)
            {
                server.Logger.Lacking(first.Name, "authorization", "AddAuthorization");
            }

            return;
        }

        // A provider of the application's own may make policies or schemes on demand.
        if (policies.GetType() == typeof(DefaultAuthorizationPolicyProvider))
        {
            AuthorizationOptions options = root.GetRequiredService<IOptions<AuthorizationOptions>>().Value;
            Check(
                rule => string.IsNullOrWhiteSpace(rule.Policy) ? [] : [rule.Policy],
                name => options.GetPolicy(name) is not null,
                "policy",
                "AddPolicy"
            );
        }

        if (
            root.GetService<IAuthenticationSchemeProvider>() is var schemes
            && (schemes is null || schemes.GetType() == typeof(AuthenticationSchemeProvider))
        )
        {
            Check(
                OwnSchemes.NamedBy,
                name => schemes?.GetSchemeAsync(name).GetAwaiter().GetResult() is not null,
                "scheme",
                "AddAuthentication"
            );
        }

        void Check(Func<IAuthorizeData, string[]> namesIn, Func<string, bool> isKnown, string kind, string remedy)
        {
            foreach (
                var (action, name) in guarded
                    .SelectMany(action =>
                        action.Attributes.OfType<IAuthorizeData>().SelectMany(namesIn).Select(name => (action, name))
                    )
                    .DistinctBy(use => use.name)
                    .Where(use => !isKnown(use.name))
            )
            {
                server.Logger.Lacking(action.Name, $"the {kind} \"{name}\"", remedy);
            }
        }
    }

    [LoggerMessage(
        22,
        LogLevel.Warning,
        "{Action} needs {Need}, which the application does not have, so its calls will fail. Correct the attribute, or register that with {Remedy}."
    )]
    private static partial void Lacking(this ILogger logger, string action, string need, string remedy);
}
