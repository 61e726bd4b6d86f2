using System.Net.Http.Headers;

namespace Keyway.Http;

/// <summary>
/// Puts credentials into a request, and takes them out again when it is disposed. A value that the request already has
/// wins, because the caller gave it for this one call.
/// </summary>
internal sealed class AddedCredentials(HttpRequestMessage request) : IDisposable
{
    private const string CookieHeader = "Cookie";

    private readonly Uri _plainAddress = request.RequestUri!;
    private readonly string? _plainCookies = CookiesOf(request);
    private readonly List<string> _addedHeaders = [];

    /// <exception cref="InvalidOperationException">The credential cannot stand in its place.</exception>
    public void Add(HttpCredential credential)
    {
        switch (credential.Place)
        {
            case CredentialPlace.Header:
                AddHeader(credential);
                break;
            case CredentialPlace.Query:
                AddToQuery(credential);
                break;
            default:
                AddCookie(credential);
                break;
        }
    }

    public void Dispose()
    {
        request.RequestUri = _plainAddress;
        _addedHeaders.ForEach(name => request.Headers.Remove(name));
        SetCookies(_plainCookies);
    }

    private static string? CookiesOf(HttpRequestMessage request) =>
        request.Headers.NonValidated.TryGetValues(CookieHeader, out HeaderStringValues lines)
            ? string.Join("; ", lines)
            : null;

    private void AddHeader(HttpCredential credential)
    {
        if (request.Headers.NonValidated.Contains(credential.Name))
        {
            return;
        }

        if (
            !ResponseHeaders.CanHold(credential.Value)
            || !request.Headers.TryAddWithoutValidation(credential.Name, credential.Value)
        )
        {
            throw Unfit(credential);
        }

        _addedHeaders.Add(credential.Name);
    }

    private void AddToQuery(HttpCredential credential)
    {
        Uri address = request.RequestUri!;
        string start = Uri.EscapeDataString(credential.Name) + "=";
        if (HasPair(address.Query.TrimStart('?'), '&', start))
        {
            return;
        }

        string separator = address.Query.Length == 0 ? "?" : "&";
        request.RequestUri = new Uri(
            address.GetLeftPart(UriPartial.Query) + separator + start + Uri.EscapeDataString(credential.Value)
        );
    }

    private void AddCookie(HttpCredential credential)
    {
        string? cookies = CookiesOf(request);
        string start = credential.Name + "=";
        if (HasPair(cookies ?? "", ';', start))
        {
            return;
        }

        string cookie = start + credential.Value;
        if (!ResponseHeaders.CanHold(cookie) || cookie.Contains(';', StringComparison.Ordinal))
        {
            throw Unfit(credential);
        }

        SetCookies(cookies is null ? cookie : $"{cookies}; {cookie}");
    }

    private static bool HasPair(string pairs, char separator, string start) =>
        pairs
            .Split(separator, StringSplitOptions.TrimEntries)
            .Any(pair => pair.StartsWith(start, StringComparison.Ordinal));

    private void SetCookies(string? cookies)
    {
        request.Headers.Remove(CookieHeader);
        if (cookies is not null)
        {
            request.Headers.TryAddWithoutValidation(CookieHeader, cookies);
        }
    }

    // The message never quotes the secret.
    private static InvalidOperationException Unfit(HttpCredential credential) =>
        new(
            $"The credential for {credential.Name} cannot be sent. It takes only printable ASCII, with no space or line break at either end, and in a cookie no semicolon."
        );
}
