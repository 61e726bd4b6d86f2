namespace Keyway;

/// <summary>
/// The credentials that a client has for an API, by security scheme. <c>keyway import</c> writes a class that implements
/// this, and an <c>HttpCredentialsHandler</c> sends them.
/// </summary>
public interface IHttpCredentials
{
    /// <summary>Gives the credential for a scheme, or null if there is none. It is asked for each request.</summary>
    /// <param name="scheme">A name from a <see cref="SendsCredentialsAttribute"/>.</param>
    HttpCredential? Find(string scheme);
}
