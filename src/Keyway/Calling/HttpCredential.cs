using System.Net;
using System.Text;

namespace Keyway;

/// <summary>A secret, together with its place in an HTTP request. Each factory gives null for a secret that is null.</summary>
public sealed class HttpCredential
{
    private const string Authorization = "Authorization";

    private HttpCredential(CredentialPlace place, string name, string value)
    {
        Place = place;
        Name = name;
        Value = value;
    }

    internal CredentialPlace Place { get; }

    internal string Name { get; }

    internal string Value { get; }

    /// <summary>A token that is sent as <c>Authorization: Bearer</c>.</summary>
    /// <param name="token">The token alone.</param>
    public static HttpCredential? Bearer(string? token) =>
        token is null ? null : InHeader(Authorization, $"Bearer {token}");

    /// <summary>A user's name and password that are sent as <c>Authorization: Basic</c>, in UTF-8.</summary>
    /// <param name="user">The name and the password.</param>
    /// <exception cref="ArgumentException">The name holds a colon, which the server would take for its end.</exception>
    public static HttpCredential? Basic(NetworkCredential? user)
    {
        if (user is null)
        {
            return null;
        }

        if (user.UserName.Contains(':', StringComparison.Ordinal))
        {
            throw new ArgumentException("In basic authentication, a user's name cannot hold a colon.", nameof(user));
        }

        byte[] pair = Encoding.UTF8.GetBytes($"{user.UserName}:{user.Password}");
        return InHeader(Authorization, $"Basic {Convert.ToBase64String(pair)}");
    }

    /// <summary>A key that is sent as a header.</summary>
    /// <param name="name">The header's name.</param>
    /// <param name="key">The header's whole value.</param>
    public static HttpCredential? InHeader(string name, string? key) => Create(CredentialPlace.Header, name, key);

    /// <summary>A key that is sent in the query.</summary>
    /// <param name="name">The parameter's name.</param>
    /// <param name="key">The key, with no escaping.</param>
    public static HttpCredential? InQuery(string name, string? key) => Create(CredentialPlace.Query, name, key);

    /// <summary>A key that is sent as a cookie.</summary>
    /// <param name="name">The cookie's name.</param>
    /// <param name="key">The cookie's value, as the server gave it.</param>
    public static HttpCredential? InCookie(string name, string? key) => Create(CredentialPlace.Cookie, name, key);

    private static HttpCredential? Create(CredentialPlace place, string name, string? key)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        return key is null ? null : new HttpCredential(place, name, key);
    }
}

/// <summary>The part of a request that carries an <see cref="HttpCredential"/>.</summary>
internal enum CredentialPlace
{
    Header,
    Query,
    Cookie,
}
