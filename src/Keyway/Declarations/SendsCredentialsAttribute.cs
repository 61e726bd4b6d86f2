namespace Keyway;

/// <summary>
/// Names the credentials that the HTTP client sends with an action's calls. If an action has several of these
/// attributes, the client takes the first for which it has all the credentials. This is no guard: a server ignores it.
/// </summary>
/// <param name="schemes">The security schemes whose credentials are sent together.</param>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
public sealed class SendsCredentialsAttribute(params string[] schemes) : Attribute
{
    /// <summary>The names to look up in the client's <see cref="IHttpCredentials"/>.</summary>
    public IReadOnlyList<string> Schemes => schemes;
}
