using System.Diagnostics.CodeAnalysis;
using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.Features.Authentication;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.AspNetCore;

/// <summary>
/// An HTTP request that carries many calls: a JSON-RPC batch or a WebSocket. Each call must see its own user and its
/// own endpoint, as it would on its route, because two actions may name different authentication schemes.
/// </summary>
/// <remarks>
/// The calls cannot each have an HttpContext, because setting one in IHttpContextAccessor takes the earlier one away
/// from all other calls. So they share the context, and this class replaces the features behind <c>context.User</c>
/// and <c>context.GetEndpoint()</c>. It answers for whichever call is running.
/// </remarks>
[SuppressMessage(
    "Design",
    "CA1001",
    Justification = "A SemaphoreSlim holds nothing to dispose unless its wait handle is used."
)]
internal sealed class SharedRequest : IHttpAuthenticationFeature, IAuthenticateResultFeature, IEndpointFeature
{
    private static readonly AsyncLocal<CallerOfOneCall?> AmbientCaller = new();

    // A carried message runs as its carrier's user. It must not get in by the credentials of another scheme's user.
    private static readonly WireError OtherUser = WireError.Refused(
        RefusalReason.Forbidden,
        "It would run as another user than the one who may call it. Both actions need the same authentication schemes."
    );

    private readonly HttpContext _context;
    private readonly IServiceProvider _services;
    private readonly Endpoint? _sharedEndpoint;
    private readonly bool _isWebSocket;
    private readonly IReadOnlyDictionary<string, string> _headers;

    // What code outside any call sees.
    private readonly SignIn _requestSignIn;
    private Endpoint? _requestEndpoint;

    // A WebSocket's calls run at the same time, but authentication handlers are not safe for several threads.
    private readonly SemaphoreSlim _oneCheckAtATime = new(1);

    /// <summary>Takes the place of the request's own features.</summary>
    public SharedRequest(HttpContext context)
    {
        _context = context;
        _services = context.RequestServices;
        _sharedEndpoint = context.GetEndpoint();
        _isWebSocket = context.WebSockets.IsWebSocketRequest;
        _requestSignIn = new SignIn
        {
            User = context.User,
            Result = context.Features.Get<IAuthenticateResultFeature>()?.AuthenticateResult,
        };
        _requestEndpoint = _sharedEndpoint;
        _headers = RequestHeaders.Copy(context.Request);

        context.Features.Set<IHttpAuthenticationFeature>(this);
        context.Features.Set<IAuthenticateResultFeature>(this);
        context.Features.Set<IEndpointFeature>(this);
    }

    // Setting the user or the result updates the other, as the framework's own feature does.
    public ClaimsPrincipal? User
    {
        get => CurrentSignIn.User;
        set
        {
            CurrentSignIn.User = value;
            CurrentSignIn.Result = null;
        }
    }

    public AuthenticateResult? AuthenticateResult
    {
        get => CurrentSignIn.Result;
        set
        {
            CurrentSignIn.User = value?.Principal;
            CurrentSignIn.Result = value;
        }
    }

    public Endpoint? Endpoint
    {
        get => CurrentCaller?.Endpoint ?? _requestEndpoint;
        set => _requestEndpoint = value;
    }

    /// <summary>The caller of the running call, or null if no call of this request is running here.</summary>
    private CallerOfOneCall? CurrentCaller =>
        AmbientCaller.Value is { } caller && caller.Request == this ? caller : null;

    private SignIn CurrentSignIn => CurrentCaller?.SignIn ?? _requestSignIn;

    /// <summary>Makes the caller of one call. The caller starts with its own copy of the request's sign-in.</summary>
    /// <param name="messageHeaders">
    /// The headers in the call's JSON-RPC message. They never replace one of the request, which a proxy may have set.
    /// </param>
    public RemoteCaller CreateCaller(IReadOnlyDictionary<string, string> messageHeaders) =>
        new CallerOfOneCall(this, _requestSignIn with { }, HeaderSets.Merge(losing: messageHeaders, winning: _headers));

    /// <summary>Judges the request as if it called an action directly. No call's user changes.</summary>
    /// <param name="action">The action.</param>
    /// <param name="mappedEndpoint">The endpoint that the request was routed to.</param>
    /// <param name="runsAs">The user that the action's handler would see.</param>
    public async ValueTask<Verdict> AuthorizeOtherAsync(
        ActionInfo action,
        Endpoint? mappedEndpoint,
        ClaimsPrincipal? runsAs
    )
    {
        SignIn signIn = await FindDefaultSignInAsync().ConfigureAwait(false);
        Verdict verdict = Verdict.Refused(Refusals.Forbidden);
        foreach (WayIn way in DirectCallEndpoints.WaysTo(action, mappedEndpoint, _services))
        {
            var trial = new CallerOfOneCall(this, signIn with { }, _headers);
            verdict = await trial.AuthorizeAsync(way).ConfigureAwait(false);
            if (verdict.IsAllowed && trial.HasMetPolicy && !HaveSameClaims(trial.User, runsAs))
            {
                verdict = Verdict.Refused(OtherUser);
            }

            if (verdict.IsAllowed)
            {
                break;
            }
        }

        return verdict;
    }

    private static bool HaveSameClaims(ClaimsPrincipal? first, ClaimsPrincipal? second)
    {
        return first == second || ClaimsOf(first).SetEquals(ClaimsOf(second));

        static HashSet<(string, string, string)> ClaimsOf(ClaimsPrincipal? user) =>
            [.. (user?.Claims ?? []).Select(claim => (claim.Issuer, claim.Type, claim.Value))];
    }

    /// <summary>
    /// The sign-in that the request had before any policy was applied. A policy that names schemes has replaced it, and
    /// that policy's user must not pass another action's policy.
    /// </summary>
    private async ValueTask<SignIn> FindDefaultSignInAsync()
    {
        EndpointPolicy? applied = await EndpointPolicy.OfAsync(_sharedEndpoint!, _services).ConfigureAwait(false);
        if (applied is not { HasOwnSchemes: true })
        {
            return _requestSignIn;
        }

        await _oneCheckAtATime.WaitAsync().ConfigureAwait(false);
        try
        {
            AuthenticateResult? result = await RequestCredentials
                .AuthenticateByDefaultAsync(_context)
                .ConfigureAwait(false);
            return new SignIn { User = result?.Principal, Result = result };
        }
        finally
        {
            _oneCheckAtATime.Release();
        }
    }

    private async ValueTask<Verdict> ApplyPolicyAsync(EndpointPolicy policy)
    {
        if (!policy.HasOwnSchemes)
        {
            return await ApplyOneAtATimeAsync(policy, _services).ConfigureAwait(false);
        }

        // This policy may find another user. A scoped service could remember that user for the request's later calls,
        // so the policy gets a scope of its own.
        AsyncServiceScope scope = _services.CreateAsyncScope();
        await using (scope.ConfigureAwait(false))
        {
            return await ApplyOneAtATimeAsync(policy, scope.ServiceProvider).ConfigureAwait(false);
        }
    }

    private async ValueTask<Verdict> ApplyOneAtATimeAsync(EndpointPolicy policy, IServiceProvider scope)
    {
        await _oneCheckAtATime.WaitAsync().ConfigureAwait(false);
        try
        {
            Verdict verdict = await policy.ApplyAsync(_context, scope).ConfigureAwait(false);
            if (!_isWebSocket)
            {
                return verdict;
            }

            return verdict with
            {
                Expiry = await RequestCredentials.FindExpiryAsync(_context, policy).ConfigureAwait(false),
            };
        }
        finally
        {
            _oneCheckAtATime.Release();
        }
    }

    /// <summary>A user, with the result of the authentication that found it.</summary>
    private sealed record SignIn
    {
        public ClaimsPrincipal? User { get; set; }

        public AuthenticateResult? Result { get; set; }
    }

    private sealed class CallerOfOneCall(
        SharedRequest request,
        SignIn signIn,
        IReadOnlyDictionary<string, string> headers
    ) : RemoteCaller
    {
        public SharedRequest Request => request;

        public SignIn SignIn => signIn;

        public Endpoint? Endpoint { get; private set; }

        /// <summary>Whether a policy has judged the user. If not, the action is open to anybody.</summary>
        public bool HasMetPolicy { get; private set; }

        public override ClaimsPrincipal? User => signIn.User;

        public override IReadOnlyDictionary<string, string> Headers => headers;

        public override void MakeAmbient()
        {
            base.MakeAmbient();
            AmbientCaller.Value = this;
        }

        public override ValueTask<Verdict> AuthorizeAsync(ServedAction action)
        {
            Endpoint endpoint = ActionEndpointMetadata.EndpointFor(
                action.Action,
                request._sharedEndpoint,
                request._services
            );
            return AuthorizeAsync(new WayIn(endpoint));
        }

        public override ValueTask<Verdict> AuthorizeOtherAsync(ActionInfo action) =>
            request.AuthorizeOtherAsync(action, request._sharedEndpoint, runsAs: User);

        public async ValueTask<Verdict> AuthorizeAsync(WayIn way)
        {
            // From here on, the user that a policy finds becomes this call's user, and not the request's.
            MakeAmbient();
            Verdict verdict = Verdict.Allowed;
            foreach (Endpoint endpoint in way.Endpoints)
            {
                Endpoint = endpoint;
                EndpointPolicy? policy = await EndpointPolicy
                    .OfAsync(endpoint, request._services)
                    .ConfigureAwait(false);
                if (policy is not null && verdict.IsAllowed)
                {
                    verdict = await request.ApplyPolicyAsync(policy).ConfigureAwait(false);
                    HasMetPolicy |= policy.IsEnforced;
                }
            }

            return verdict;
        }
    }
}
