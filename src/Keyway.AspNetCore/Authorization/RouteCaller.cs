using Microsoft.AspNetCore.Http;

namespace Keyway.AspNetCore;

/// <summary>
/// The caller of an action's own HTTP route. ASP.NET Core's authorization middleware has normally judged the request
/// already, and a request that it refused never gets here.
/// </summary>
internal sealed class RouteCaller(HttpContext context, AttachedFiles? files) : SingleCallCaller(context)
{
    // The middleware leaves this item on each request whose endpoint it has seen. The name is not public API.
    // If the framework ever changes it, the only effect is that a guarded action's policy is applied twice.
    private const string MiddlewareRanKey = "__AuthorizationMiddlewareWithEndpointInvoked";

    public override bool ExecutesHttpResults => true;

    public override bool LogsCrashes => true;

    public override AttachedFiles? Files => files;

    protected override Endpoint? MappedEndpoint => Context.GetEndpoint();

    public override ValueTask<Verdict> AuthorizeAsync(ServedAction action)
    {
        if (!action.IsGuarded && !action.IsStream)
        {
            return new(Verdict.NotChecked);
        }

        return CheckAsync(action);
    }

    private async ValueTask<Verdict> CheckAsync(ServedAction action)
    {
        Verdict verdict = Verdict.Allowed;
        if (action.IsGuarded && !Context.Items.ContainsKey(MiddlewareRanKey))
        {
            verdict = await EndpointPolicy.ApplyToRequestAsync(Context).ConfigureAwait(false);
        }

        if (!action.IsStream)
        {
            return verdict;
        }

        // A stream can outlive its credentials. They may even have expired already, because a scheme may accept a token
        // for some minutes past its expiry. The gate then refuses the call before the stream starts: the status 401
        // makes a client renew its token, but an error event within a stream does not.
        return verdict with
        {
            Expiry = await FindExpiryAsync().ConfigureAwait(false),
        };
    }

    private async ValueTask<CredentialExpiry?> FindExpiryAsync()
    {
        if (Context.GetEndpoint() is not { } endpoint)
        {
            return null;
        }

        EndpointPolicy? policy = await EndpointPolicy.OfAsync(endpoint, Context.RequestServices).ConfigureAwait(false);
        return await RequestCredentials.FindExpiryAsync(Context, policy).ConfigureAwait(false);
    }
}
