using System.Security.Claims;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features.Authentication;

namespace Keyway.AspNetCore;

/// <summary>
/// The caller of an HTTP request that holds exactly one call: a request to a route, or a webhook's delivery.
/// </summary>
/// <remarks>
/// Most handlers never ask for their caller, so the headers are copied only when somebody asks. Dispose this object
/// when the request ends: the server then reuses the HttpContext, and work that the handler left running must not
/// read another request's user from it.
/// </remarks>
internal abstract class SingleCallCaller(HttpContext context) : RemoteCaller, IDisposable
{
    private volatile HttpContext? _context = context;
    private ClaimsPrincipal? _lastUser;
    private SharedRequest? _forOtherActions;

    public override IServiceProvider Scope => Context.RequestServices;

    public override ClaimsPrincipal? User => _context is { } request ? request.User : _lastUser;

    public override IReadOnlyDictionary<string, string> Headers => field ??= RequestHeaders.Copy(Context.Request);

    protected HttpContext Context =>
        _context
        ?? throw new InvalidOperationException(
            "The caller's request has ended, so its headers are gone. For work that outlasts a call, "
                + "make a dispatcher with WithCaller(CallerInfo.Current) while the call is running."
        );

    /// <summary>The endpoint that the request was routed to.</summary>
    protected abstract Endpoint? MappedEndpoint { get; }

    public override ValueTask<Verdict> AuthorizeOtherAsync(ActionInfo action)
    {
        // A shared request can try out a policy without changing the user that the handler sees.
        _forOtherActions ??= new SharedRequest(Context);
        return _forOtherActions.AuthorizeOtherAsync(action, MappedEndpoint, runsAs: User);
    }

    public void Dispose()
    {
        _lastUser = _context?.Features.Get<IHttpAuthenticationFeature>()?.User;
        _context = null;
    }
}
