using Microsoft.AspNetCore.Http;

namespace Keyway.AspNetCore;

/// <summary>
/// The sender of a webhook's delivery. The request holds only this one call, so the whole request takes on the action's
/// endpoint, and the user that the action's policy finds.
/// </summary>
internal sealed class WebhookCaller(HttpContext context) : SingleCallCaller(context)
{
    protected override Endpoint? MappedEndpoint { get; } = context.GetEndpoint();

    public override ValueTask<Verdict> AuthorizeAsync(ServedAction action)
    {
        Context.SetEndpoint(ActionEndpointMetadata.EndpointFor(action.Action, MappedEndpoint, Context.RequestServices));
        return EndpointPolicy.ApplyToRequestAsync(Context);
    }
}
