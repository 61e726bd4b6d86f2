namespace Keyway.Generator.Parsing;

/// <summary>
/// A guard on a handler, with an action that lacks the guard and that the gate will therefore refuse.
/// </summary>
internal sealed record RefusedHandlerGuard(WrittenGuard Guard, ActionGuards Action);
