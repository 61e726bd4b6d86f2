namespace Keyway;

/// <summary>
/// Marks a <see cref="Union"/> of which one JSON object can be several cases at once, as with JSON Schema's
/// <c>anyOf</c>. Beside the case that fits best, the union then holds each case that fits and has further members.
/// <see cref="UnionExtensions.GetCase"/> gives those cases, and writing joins them into one object.
/// </summary>
[AttributeUsage(AttributeTargets.Class)]
public sealed class AnyOfAttribute : Attribute;
