using System.ComponentModel;

namespace Keyway.CompilerServices;

/// <summary>
/// Tells the build of an application that a library has a subscriber that the library does not register itself.
/// </summary>
/// <param name="className">The subscriber's class, with its namespace.</param>
/// <param name="eventsInterface">The name of an events interface that the class implements.</param>
/// <param name="schema">The name of that interface's schema.</param>
/// <param name="isListed">Whether the library's generated method registers the class.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
#pragma warning disable CS9113 // Only the analyzers read the arguments.
public sealed class UnregisteredSubscriberAttribute(
    string className,
    string eventsInterface,
    string schema,
    bool isListed
) : Attribute;
