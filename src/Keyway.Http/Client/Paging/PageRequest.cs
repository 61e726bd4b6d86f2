namespace Keyway.Http;

/// <summary>
/// Makes a call go to the address that the page before has linked to. The call itself is sent with its first content,
/// so that middleware, headers and credentials apply to every page.
/// </summary>
internal sealed class PageRequest(ActionInfo action, Uri? address)
{
    private static readonly AsyncLocal<PageRequest?> Running = new();

    private readonly ActionInfo _action = action;
    private readonly Uri? _address = address;

    /// <summary>Sends a request to the linked address instead, if the running call is for a later page.</summary>
    /// <exception cref="TransportException">The link leads to another host.</exception>
    public static void Apply(HttpRequestMessage request, ActionInfo called)
    {
        if (Running.Value is not { _address: { } linked } page || page._action != called)
        {
            return;
        }

        // The request has the caller's headers, and the HttpClient adds its own.
        if (!Origin.IsSame(linked, request.RequestUri!))
        {
            string host = ErrorText.Tame($"{linked.Scheme}://{linked.Authority}");
            throw new TransportException(
                TransportFault.BadReply,
                $"The next page of {called} is on another host, {host}, so it was not asked for."
            );
        }

        request.RequestUri = linked;
    }

    /// <summary>Gives the address of the page after a reply, or null if that was the last page.</summary>
    /// <exception cref="TransportException">The link is no address.</exception>
    public static Uri? NextAfter(HttpReply? reply, ActionInfo action)
    {
        if (reply is null || LinkHeader.FindNext(reply.Headers.GetValueOrDefault("Link").ToString()) is not { } target)
        {
            return null;
        }

        if (!Uri.TryCreate(reply.Address, target, out Uri? next))
        {
            throw new TransportException(
                TransportFault.BadReply,
                $"The link to the next page of {action} is no address."
            );
        }

        return next;
    }

    /// <summary>Makes this the running page, until the async method that is running returns.</summary>
    public void Enter() => Running.Value = this;
}
