using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Keyway.AspNetCore;

/// <summary>
/// Warns at start-up if an [Authorize] attribute needs a policy or a scheme that the application lacks.
/// </summary>
internal static partial class AuthorizationWarnings
{
    public static void Give(IServiceProvider root, Gate gate)
    {
        // IsGuarded is false if [AllowAnonymous] overrides an [Authorize]. That attribute counts here all the same,
        // because its policy is still looked up and its scheme still runs.
        bool hasRules = gate.Actions.Any(served => served.IsGuarded || RulesOf(served).Any());
        if (!hasRules)
        {
            return;
        }

        if (root.GetService<IAuthorizationPolicyProvider>() is not { } policies)
        {
            WarnOfMissingAuthorization(gate);
            return;
        }

        // A provider that the application wrote may make policies or schemes on demand, so it is not asked.
        if (policies.GetType() == typeof(DefaultAuthorizationPolicyProvider))
        {
            WarnOfMissingPolicies(gate, root.GetRequiredService<IOptions<AuthorizationOptions>>().Value);
        }

        var schemes = root.GetService<IAuthenticationSchemeProvider>();
        if (schemes is null || schemes.GetType() == typeof(AuthenticationSchemeProvider))
        {
            WarnOfMissingSchemes(gate, schemes);
        }
    }

    private static void WarnOfMissingAuthorization(Gate gate)
    {
        if (gate.Actions.FirstOrDefault(served => served.IsGuarded) is { } guarded)
        {
            gate.Logger.Lacking(guarded.Action.Name, "authorization", "AddAuthorization");
        }
    }

    private static void WarnOfMissingPolicies(Gate gate, AuthorizationOptions options)
    {
        foreach (var (policy, action) in FirstUses(gate, PoliciesNamedBy))
        {
            if (options.GetPolicy(policy) is null)
            {
                gate.Logger.Lacking(action.Name, $"the policy \"{policy}\"", "AddPolicy");
            }
        }
    }

    private static void WarnOfMissingSchemes(Gate gate, IAuthenticationSchemeProvider? schemes)
    {
        foreach (var (scheme, action) in FirstUses(gate, OwnSchemeRequirement.SchemesNamedBy))
        {
            if (schemes?.GetSchemeAsync(scheme).GetAwaiter().GetResult() is null)
            {
                gate.Logger.Lacking(action.Name, $"the scheme \"{scheme}\"", "AddAuthentication");
            }
        }
    }

    /// <summary>Each name that the actions' attributes use, with the first action that uses it.</summary>
    private static OrderedDictionary<string, ActionInfo> FirstUses(Gate gate, Func<IAuthorizeData, string[]> namesIn)
    {
        OrderedDictionary<string, ActionInfo> firstUses = [];
        foreach (ServedAction served in gate.Actions)
        {
            foreach (string name in RulesOf(served).SelectMany(namesIn))
            {
                firstUses.TryAdd(name, served.Action);
            }
        }

        return firstUses;
    }

    private static IEnumerable<IAuthorizeData> RulesOf(ServedAction served) =>
        ActionGuards.Of(served.Action).AllAttributes.OfType<IAuthorizeData>();

    private static string[] PoliciesNamedBy(IAuthorizeData rule) =>
        string.IsNullOrWhiteSpace(rule.Policy) ? [] : [rule.Policy];

    [LoggerMessage(
        22,
        LogLevel.Warning,
        "{Action} needs {Need}, which the application does not have, so its calls will fail. "
            + "Correct the attribute, or register that with {Remedy}."
    )]
    private static partial void Lacking(this ILogger logger, string action, string need, string remedy);
}
