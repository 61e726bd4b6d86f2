using System.ComponentModel;

namespace Keyway.CompilerServices;

/// <summary>
/// Tells the build of an application that a library registers a schema, or a subscriber of another library.
/// </summary>
/// <param name="name">The name of the schema, or the subscriber's class with its namespace.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
#pragma warning disable CS9113 // Only the analyzers read the argument.
public sealed class RegistersAttribute(string name) : Attribute;
