namespace Keyway;

/// <summary>
/// Finds the messages that a content carries inside it, at any depth, so that a server can judge them before the
/// handler runs. The serializer reads a content on one thread and without awaiting. So each message that is read on
/// this thread between <see cref="Watch"/> and <see cref="Stop"/> is a part of that content.
/// </summary>
internal readonly ref struct CarriedMessages
{
    [ThreadStatic]
    private static bool t_isWatching;

    [ThreadStatic]
    private static HashSet<ActionInfo>? t_found;

    // A converter could serve another call while it reads, so the state of an outer watch is kept.
    private readonly bool _wasWatching;
    private readonly HashSet<ActionInfo>? _foundBefore;

    private CarriedMessages(bool wasWatching, HashSet<ActionInfo>? foundBefore)
    {
        _wasWatching = wasWatching;
        _foundBefore = foundBefore;
    }

    /// <summary>Whether this thread is reading a content that came from outside.</summary>
    public static bool IsWatching => t_isWatching;

    /// <summary>Starts to take note of messages. <see cref="Stop"/> must follow, on the same thread.</summary>
    public static CarriedMessages Watch()
    {
        var watch = new CarriedMessages(t_isWatching, t_found);
        t_isWatching = true;
        t_found = null;
        return watch;
    }

    /// <summary>Takes note that a message of this action is about to be read.</summary>
    public static void Note(ActionInfo action)
    {
        if (t_isWatching)
        {
            t_found ??= [];
            t_found.Add(action);
        }
    }

    /// <summary>Gives the actions of the messages that were met, or null if there was none.</summary>
    public HashSet<ActionInfo>? Stop()
    {
        HashSet<ActionInfo>? found = t_found;
        t_isWatching = _wasWatching;
        t_found = _foundBefore;
        return found;
    }
}
