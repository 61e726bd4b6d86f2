namespace Keyway;

/// <summary>
/// Makes JSON-RPC send a content as the values of its constructor's parameters, in order, such as
/// <c>["0xabc", "latest"]</c>. Put it on the content's type, or on a method, a path type or a schema for all their
/// contents. Other transports ignore it.
/// </summary>
/// <remarks>
/// A null at the end is left out if the parameter's default is null. A Keyway server reads the array of such an action
/// by position, even if the array holds only one object.
/// </remarks>
[AttributeUsage(
    AttributeTargets.Class | AttributeTargets.Struct | AttributeTargets.Interface | AttributeTargets.Method
)]
public sealed class PositionalParamsAttribute : Attribute;
