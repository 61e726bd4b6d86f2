using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;

namespace Keyway.AspNetCore;

/// <summary>
/// Runs the default scheme and those of a schema's policies before a WebSocket is accepted, because a scheme may write to the
/// response, as cookies do. Each remembers its result for the calls. A fault is left to the calls that it concerns.
/// </summary>
internal sealed class EarlyAuthentication(SchemaServer server)
{
    private HashSet<string>? _schemes;

    public async Task RunAsync(HttpContext context)
    {
        foreach (string scheme in _schemes ??= await FindSchemesAsync(context).ConfigureAwait(false))
        {
            await QuietlyAsync(() => context.AuthenticateAsync(scheme)).ConfigureAwait(false);
        }
    }

    private static async Task QuietlyAsync(Func<Task> run)
    {
        try
        {
            await run().ConfigureAwait(false);
        }
        catch (Exception exception) when (exception is not OutOfMemoryException) { }
    }

    private async Task<HashSet<string>> FindSchemesAsync(HttpContext context)
    {
        var authorizer = new ActionAuthorizer(context);
        HashSet<string> schemes = await Credentials.DefaultSchemeAsync(context).ConfigureAwait(false) is { } usual
            ? [usual]
            : [];
        foreach (ServedAction served in server.Actions)
        {
            await QuietlyAsync(async () =>
                    schemes.UnionWith(
                        (await authorizer.PolicyOfAsync(served.Action).ConfigureAwait(false))
                            .Policy
                            ?.AuthenticationSchemes
                            ?? []
                    )
                )
                .ConfigureAwait(false);
        }

        return schemes;
    }
}
