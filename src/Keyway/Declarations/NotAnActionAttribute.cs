namespace Keyway;

/// <summary>Keeps a public method of a path type out of the schema.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class NotAnActionAttribute : Attribute;
