namespace Keyway;

/// <summary>A function that the set-up gave as the handler of one action.</summary>
/// <param name="AsWritten">The user's own function, which has the attributes that the user wrote on it.</param>
/// <param name="Step">
/// Calls that function. It takes a <see cref="Call{TContent, TResult}"/> of the action's own types.
/// </param>
internal sealed record HandlerFunction(Delegate AsWritten, Delegate Step);
