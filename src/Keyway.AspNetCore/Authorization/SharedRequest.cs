using System.Diagnostics.CodeAnalysis;
using System.Security.Claims;
using Keyway.JsonRpc;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.Features.Authentication;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.AspNetCore;

/// <summary>
/// Gives each call of a batch or a WebSocket its own user and endpoint, as it would have on its route. The calls share one
/// HttpContext, because setting another in IHttpContextAccessor would take it from all of them.
/// </summary>
[SuppressMessage(
    "Design",
    "CA1001",
    Justification = "A SemaphoreSlim holds nothing to dispose unless its wait handle is used."
)]
internal sealed class SharedRequest : IHttpAuthenticationFeature, IAuthenticateResultFeature, IEndpointFeature
{
    private static readonly AsyncLocal<Pass?> Ambient = new();

    private readonly HttpContext _context;
    private readonly IServiceProvider _services;
    private readonly ActionAuthorizer _authorizer;
    private readonly Caller _own;
    private readonly bool _isLasting;
    private Endpoint? _endpoint;

    // A WebSocket's calls run at once, and authentication handlers are for one thread.
    private readonly SemaphoreSlim _turn = new(1);

    /// <summary>Takes the place of the request's own features.</summary>
    public SharedRequest(HttpContext context)
    {
        (_context, _services, _authorizer, _endpoint, _isLasting) = (
            context,
            context.RequestServices,
            new(context),
            context.GetEndpoint(),
            context.WebSockets.IsWebSocketRequest
        );
        _own = new()
        {
            User = context.User,
            Result = context.Features.Get<IAuthenticateResultFeature>()?.AuthenticateResult,
        };
        context.Features.Set<IHttpAuthenticationFeature>(this);
        context.Features.Set<IAuthenticateResultFeature>(this);
        context.Features.Set<IEndpointFeature>(this);
    }

    // These two keep each other in step, as the framework's own do.
    public ClaimsPrincipal? User
    {
        get => Now.User;
        set => (Now.User, Now.Result) = (value, null);
    }

    public AuthenticateResult? AuthenticateResult
    {
        get => Now.Result;
        set => (Now.User, Now.Result) = (value?.Principal, value);
    }

    public Endpoint? Endpoint
    {
        get => Now is Pass call ? call.Endpoint : _endpoint;
        set => _endpoint = value;
    }

    private Caller Now => Ambient.Value is { } call && call.Request == this ? call : _own;

    public IPass PassFor(ActionInfo action) => new Pass(this, action) { User = _own.User, Result = _own.Result };

    private async ValueTask<WireError?> CheckAsync(Pass pass)
    {
        if (
            await ActionRules.PolicyOfAsync(pass.Endpoint, _services).ConfigureAwait(false)
            is not
            ({ } policy, var isEnforced)
        )
        {
            return null;
        }

        // A scoped service may remember the user, so the request's scope meets none but the request's own.
        AsyncServiceScope? apart = policy.AuthenticationSchemes.Count > 0 ? _services.CreateAsyncScope() : null;
        await _turn.WaitAsync().ConfigureAwait(false);
        try
        {
            WireError? refusal = await _authorizer
                .CheckAsync(policy, isEnforced, apart?.ServiceProvider ?? _services)
                .ConfigureAwait(false);
            pass.Expiry =
                isEnforced && _isLasting
                    ? await Credentials.ExpiryOfAsync(_context, policy).ConfigureAwait(false)
                    : null;
            return pass.Expiry is { HasPassed: true } ? Expiry.Refusal : refusal;
        }
        finally
        {
            _turn.Release();
            await (apart?.DisposeAsync() ?? default).ConfigureAwait(false);
        }
    }

    private class Caller
    {
        public ClaimsPrincipal? User { get; set; }

        public AuthenticateResult? Result { get; set; }
    }

    private sealed class Pass(SharedRequest request, ActionInfo action) : Caller, IPass
    {
        public SharedRequest Request => request;

        public Endpoint Endpoint { get; } = request._authorizer.EndpointOf(action);

        public Expiry? Expiry { get; set; }

        public void Enter() => Ambient.Value = this;

        public ValueTask<WireError?> CheckAsync() => request.CheckAsync(this);
    }
}
