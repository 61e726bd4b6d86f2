namespace Keyway;

/// <summary>
/// Carries a caller's wish to see the transport's own reply down to the transport, past the middleware in between.
/// </summary>
/// <param name="action">The action whose reply is wanted. Calls that a middleware makes on the way are left out.</param>
/// <param name="observer">Gets the reply, in a form that the transport defines.</param>
internal sealed class ReplyObservation(ActionInfo action, Action<object> observer) : CallResource
{
    private static readonly AsyncLocal<ReplyObservation?> Running = new();

    private readonly ActionInfo _action = action;
    private readonly Action<object> _observer = observer;

    /// <summary>The observer of the running call of an action, or null if it has none.</summary>
    public static Action<object>? ObserverOf(ActionInfo called) =>
        Running.Value is { } running && running._action == called ? running._observer : null;

    public override void Enter() => Running.Value = this;

    public override ValueTask EndAsync(Exception? error) => default;
}
