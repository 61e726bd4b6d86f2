using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;

namespace Keyway.AspNetCore;

/// <summary>
/// Runs each authentication scheme that a schema's calls may need, before a WebSocket is accepted. Afterwards it would
/// be too late, because a scheme may write to the response, as cookies do. Each scheme remembers its result, and gives
/// it again when a call is authorized.
/// </summary>
/// <remarks>
/// Exceptions are ignored here. The same fault comes again in the calls that need that scheme or policy, and so it
/// fails only those calls and not the whole connection.
/// </remarks>
internal sealed class EarlyAuthentication(Gate gate)
{
    private HashSet<string>? _schemes;

    public async Task RunAsync(HttpContext context)
    {
        _schemes ??= await FindSchemesAsync(context).ConfigureAwait(false);
        foreach (string scheme in _schemes)
        {
            try
            {
                await context.AuthenticateAsync(scheme).ConfigureAwait(false);
            }
            catch (Exception exception) when (exception is not OutOfMemoryException)
            {
                // See the remarks above.
            }
        }
    }

    private async Task<HashSet<string>> FindSchemesAsync(HttpContext context)
    {
        HashSet<string> schemes = [];
        if (await RequestCredentials.FindDefaultSchemeAsync(context).ConfigureAwait(false) is { } defaultScheme)
        {
            schemes.Add(defaultScheme);
        }

        foreach (ServedAction served in gate.Actions)
        {
            schemes.UnionWith(await SchemesOfAsync(served.Action, context).ConfigureAwait(false));
        }

        return schemes;
    }

    private static async Task<IReadOnlyList<string>> SchemesOfAsync(ActionInfo action, HttpContext context)
    {
        try
        {
            IServiceProvider services = context.RequestServices;
            Endpoint endpoint = ActionEndpointMetadata.EndpointFor(action, context.GetEndpoint(), services);
            EndpointPolicy? policy = await EndpointPolicy.OfAsync(endpoint, services).ConfigureAwait(false);
            return policy?.Policy.AuthenticationSchemes ?? [];
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            return [];
        }
    }
}
