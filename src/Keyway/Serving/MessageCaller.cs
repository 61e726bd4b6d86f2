using System.Security.Claims;

namespace Keyway;

/// <summary>
/// The caller of a call that came with no HTTP request: over NATS, a JSON-RPC stream or a user's transport.
/// </summary>
/// <param name="knownUser">The user, if the transport knows one. Otherwise the headers may stand for one.</param>
/// <param name="headers">The headers that came with the call.</param>
/// <param name="authorizer">
/// The application's policies. Without them nothing is checked, so guarded actions are refused.
/// </param>
internal sealed class MessageCaller(
    ClaimsPrincipal? knownUser,
    IReadOnlyDictionary<string, string> headers,
    ICallerAuthorizer? authorizer
) : RemoteCaller
{
    private ClaimsPrincipal? _user = knownUser;
    private bool _hasLookedForUser = knownUser is not null;

    public override ClaimsPrincipal? User => _user;

    public override IReadOnlyDictionary<string, string> Headers => headers;

    public override ValueTask<Verdict> AuthorizeAsync(ServedAction action) => AuthorizeOtherAsync(action.Action);

    public override async ValueTask<Verdict> AuthorizeOtherAsync(ActionInfo action)
    {
        if (authorizer is null)
        {
            return Verdict.NotChecked;
        }

        if (!_hasLookedForUser)
        {
            _user = await authorizer.FindUserAsync(headers).ConfigureAwait(false);
            _hasLookedForUser = true;
        }

        // The application's authorization handlers can read the call's headers too.
        MakeAmbient();
        return await authorizer.AuthorizeAsync(_user, action).ConfigureAwait(false);
    }
}
