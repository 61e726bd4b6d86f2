namespace Keyway;

/// <summary>Links this action to one that may follow it. The link becomes a property of this action's key.</summary>
/// <typeparam name="TPath">The path type that declares the following action.</typeparam>
/// <param name="method">The C# name of the following action's method; use <see langword="nameof"/>.</param>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
public sealed class NextAttribute<TPath>(string method) : Attribute
{
    /// <summary>The C# name of the following action's method.</summary>
    public string Method { get; } = method;

    /// <summary>The name of the link's property on the key. The default is <c>Next</c>.</summary>
    public string Name { get; set; } = "Next";

    /// <summary>
    /// The property or field of this action's result that is the following action's content, such as <c>Id</c> or
    /// <c>Customer.Id</c>. With it the key gains a method, <c>NextFrom(result)</c>, that makes the following message.
    /// It may also name a static method of the path type that makes the content from the result. That method's further
    /// parameters become those of <c>NextFrom</c>.
    /// </summary>
    public string? From { get; set; }
}
