using System.Security.Claims;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.Features.Authentication;
using Microsoft.AspNetCore.Routing;

namespace Keyway.AspNetCore;

/// <summary>
/// Gives each call of a request its own user and endpoint, as it would have on its route. The calls share one
/// HttpContext, because setting another in IHttpContextAccessor would take it from all of them.
/// </summary>
internal sealed class CallFeatures : IHttpAuthenticationFeature, IEndpointFeature
{
    private static readonly AsyncLocal<View?> Ambient = new();

    private readonly IHttpAuthenticationFeature _request;
    private readonly ClaimsPrincipal _user;
    private Endpoint? _endpoint;

    /// <summary>Takes the place of the request's own features.</summary>
    public CallFeatures(HttpContext context)
    {
        (_user, _endpoint) = (context.User, context.GetEndpoint());
        _request = context.Features.GetRequiredFeature<IHttpAuthenticationFeature>();
        context.Features.Set<IHttpAuthenticationFeature>(this);
        context.Features.Set<IEndpointFeature>(this);
    }

    public ClaimsPrincipal? User
    {
        get => Current is { } call ? call.User : _request.User;
        set
        {
            if (Current is { } call)
            {
                call.User = value;
            }
            else
            {
                _request.User = value;
            }
        }
    }

    public Endpoint? Endpoint
    {
        get => Current is { } call ? call.Endpoint : _endpoint;
        set => _endpoint = value;
    }

    private View? Current => Ambient.Value is { } call && call.Owner == this ? call : null;

    /// <summary>What one call sees. A policy with schemes of its own replaces the user.</summary>
    public sealed class View(CallFeatures owner, ActionInfo action)
    {
        public CallFeatures Owner => owner;

        public ClaimsPrincipal? User { get; set; } = owner._user;

        /// <summary>The request's endpoint with the action's metadata. Only the action itself can say that it is open to all.</summary>
        public Endpoint? Endpoint => field ??= owner._endpoint is RouteEndpoint { RequestDelegate: { } handler } shared
            ? new RouteEndpoint(handler, shared.RoutePattern, shared.Order, new([.. shared.Metadata.Where(item => item is not IAllowAnonymous), action, .. action.Attributes]), $"{shared.DisplayName} => {action}")
            : owner._endpoint;

        public void Enter() => Ambient.Value = this;
    }
}
