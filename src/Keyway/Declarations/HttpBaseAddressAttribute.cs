namespace Keyway;

/// <summary>
/// Names the address that the HTTP client calls if its <c>HttpClient</c> has no <c>BaseAddress</c>. On a method, it
/// takes the place of the schema's. A server ignores it.
/// </summary>
/// <param name="address">An absolute address, such as <c>https://pets.example/v1</c>.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Interface | AttributeTargets.Method)]
public sealed class HttpBaseAddressAttribute(string address) : Attribute
{
    /// <summary>The address that the routes are below.</summary>
    public string Address => address;
}
