namespace Keyway;

/// <summary>
/// Where the handler of an action comes from. <see cref="HandlerFinder{TSchema}"/> picks one for each action.
/// </summary>
internal enum HandlerSource
{
    /// <summary>A function that the set-up gave for this one action, with <c>Handle(key, function)</c>.</summary>
    Function,

    /// <summary>There is no handler here. The call goes to another process, or to a fallback.</summary>
    Destination,

    /// <summary>The action is a static method, so it needs no instance.</summary>
    StaticMethod,

    /// <summary>An instance that the set-up gave for the action's path type, with <c>Handle&lt;TPath&gt;</c>.</summary>
    GivenInstance,

    /// <summary>A class or a factory that the set-up gave for an event, in place of all its subscribers.</summary>
    SoleSubscriber,

    /// <summary>The handler table of a dispatcher that has no container.</summary>
    Table,

    /// <summary>The container, which is asked for the action's path type.</summary>
    Container,
}
