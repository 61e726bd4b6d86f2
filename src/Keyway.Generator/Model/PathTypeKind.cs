namespace Keyway.Generator.Model;

/// <summary>The kinds of type that can be marked [Path]. The kind decides where the handlers come from.</summary>
internal enum PathTypeKind
{
    /// <summary>An ordinary class, which is its own handler.</summary>
    Class,

    /// <summary>A static class. It needs no instance, so it has no place in the handler table.</summary>
    StaticClass,

    /// <summary>An interface or an abstract class. Its handler is a separate class that implements it.</summary>
    Contract,

    /// <summary>
    /// An interface or an abstract class marked [Events]. It has any number of implementations, called subscribers,
    /// which run in turn.
    /// </summary>
    Events,

    /// <summary>
    /// Like <see cref="Events"/>, but with <c>Concurrent = true</c>: the subscribers run at the same time.
    /// </summary>
    ConcurrentEvents,
}
