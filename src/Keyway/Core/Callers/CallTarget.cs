namespace Keyway;

/// <summary>
/// Where a call is going. Headers that are added to a call are kept with this, so that no other call sends them.
/// </summary>
/// <param name="Action">The action that is called.</param>
/// <param name="IsPassedOn">
/// True if the dispatcher passes the call on to a transport or a fallback, and false if a handler here runs it.
/// </param>
internal readonly record struct CallTarget(ActionInfo Action, bool IsPassedOn);
