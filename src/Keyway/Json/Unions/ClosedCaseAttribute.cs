namespace Keyway;

/// <summary>
/// Marks a constructor of a <see cref="Union"/> whose case allows no fields but its own, as with JSON Schema's
/// <c>additionalProperties: false</c>. An object with another field is read as this case only if no other case fits.
/// </summary>
[AttributeUsage(AttributeTargets.Constructor)]
public sealed class ClosedCaseAttribute : Attribute;
