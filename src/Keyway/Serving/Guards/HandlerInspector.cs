using Microsoft.Extensions.Logging;

namespace Keyway;

/// <summary>
/// Refuses a call from outside if its handler has a guard that the action lacks, such as [Authorize] on the class that
/// implements a path interface. Only at the call is it certain which class handles an action.
/// </summary>
internal sealed class HandlerInspector(ActionInfo action, ILogger logger)
{
    // The handler's class is nearly always the same, so the classes that have passed are remembered.
    private volatile Type[] _passed = [];

    /// <param name="handler">An instance of the path type, the array of an event's subscribers, or a function.</param>
    /// <exception cref="RefusedException">The handler has such a guard.</exception>
    public void Inspect(object handler)
    {
        if (handler is not object[] subscribers)
        {
            InspectOne(handler);
            return;
        }

        foreach (object subscriber in subscribers)
        {
            InspectOne(subscriber);
        }
    }

    private void InspectOne(object handler)
    {
        Type type = handler.GetType();
        if (type == action.PathType || Array.IndexOf(_passed, type) >= 0)
        {
            return;
        }

        if (MisplacedGuards.OnHandler(action, handler) is { } misplaced)
        {
            logger.GuardMisplaced(action.Name, misplaced.ToString());
            throw new RefusedException(Refusals.MisplacedGuard.Reason, Refusals.MisplacedGuard.Message);
        }

        _passed = [.. _passed, type];
    }
}
