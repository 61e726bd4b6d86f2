using System.Security.Claims;

namespace Keyway;

/// <summary>
/// Applies the application's policies to callers that did not come over HTTP. The package Keyway.Authorization
/// registers it. The interface stands here so that the runtime need not depend on ASP.NET Core's authorization library.
/// </summary>
internal interface ICallerAuthorizer
{
    /// <summary>
    /// Asks the application which user a call's headers stand for. Gives null for an anonymous caller.
    /// </summary>
    ValueTask<ClaimsPrincipal?> FindUserAsync(IReadOnlyDictionary<string, string> headers);

    /// <summary>Judges a user by an action's guards, or by the fallback policy if the action has none.</summary>
    ValueTask<Verdict> AuthorizeAsync(ClaimsPrincipal? user, ActionInfo action);
}
