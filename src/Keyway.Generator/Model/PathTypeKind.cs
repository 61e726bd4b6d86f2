namespace Keyway.Generator.Model;

/// <summary>The kinds of type that can be marked [Path]. The kind decides where the handlers come from.</summary>
internal enum PathTypeKind
{
    /// <summary>An ordinary class, which is its own handler.</summary>
    Class,

    /// <summary>A static class. It needs no instance, so it has no place in the handler table.</summary>
    StaticClass,

    /// <summary>An interface or an abstract class, which one other class implements.</summary>
    Contract,

    /// <summary>A contract marked [Events]. It has any number of subscribers, which run in turn.</summary>
    Events,

    /// <summary>A contract marked [Events(Concurrent = true)], whose subscribers run at the same time.</summary>
    ConcurrentEvents,
}
