using Microsoft.AspNetCore.Http;

namespace Keyway.AspNetCore;

/// <summary>
/// The sender of a webhook's delivery. The request holds only this one call, so the whole request takes on the action's
/// endpoint, and the user that the action's policy finds.
/// </summary>
internal sealed class WebhookCaller(HttpContext context) : RemoteCaller
{
    public override IServiceProvider Scope => context.RequestServices;

    public override ValueTask<Verdict> AuthorizeAsync(ServedAction action)
    {
        Endpoint? shared = context.GetEndpoint();
        context.SetEndpoint(ActionEndpointMetadata.EndpointFor(action.Action, shared, context.RequestServices));
        return EndpointPolicy.ApplyToRequestAsync(context);
    }
}
