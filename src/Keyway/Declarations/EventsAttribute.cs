namespace Keyway;

/// <summary>
/// Makes the methods of a path interface events: actions that return nothing and go to every implementation of the
/// interface, of which there may be none. Every subscriber runs, even if another fails. One failure is thrown
/// unchanged, and several as an <see cref="AggregateException"/>.
/// </summary>
[AttributeUsage(AttributeTargets.Interface, Inherited = false)]
public sealed class EventsAttribute : Attribute
{
    /// <summary>
    /// Starts each subscriber without waiting for the one before. By default they run one by one, in order.
    /// </summary>
    public bool Concurrent { get; set; }
}
