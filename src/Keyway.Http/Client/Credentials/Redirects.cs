using System.Net;

namespace Keyway.Http;

/// <summary>Follows redirects for an <see cref="HttpCredentialsHandler"/>, by the rules of the framework's handlers.</summary>
internal static class Redirects
{
    // This is the framework's default. A browser's handler cannot be asked for its own.
    private const int UsualLimit = 50;

    /// <summary>Stops the last handler of a chain from following redirects, and gives how many it would have followed.</summary>
    /// <exception cref="InvalidOperationException">That handler is already in use, so it cannot be changed.</exception>
    public static int TurnOffIn(HttpMessageHandler handler)
    {
        try
        {
            return TurnOffInLast(handler);
        }
        catch (InvalidOperationException exception)
        {
            throw new InvalidOperationException(
                "An HttpCredentialsHandler cannot share a handler that follows redirects, because credentials could reach another host. "
                    + "Give it a handler of its own, or set AllowAutoRedirect to false.",
                exception
            );
        }
    }

    /// <summary>Changes a request to follow a response. Gives false if the response is no redirect to follow.</summary>
    public static bool TryFollow(HttpRequestMessage request, HttpResponseMessage response)
    {
        int status = (int)response.StatusCode;
        if (status is not (300 or 301 or 302 or 303 or 307 or 308) || response.Headers.Location is not { } location)
        {
            return false;
        }

        Uri from = request.RequestUri!;
        if (!Uri.TryCreate(from, location, out Uri? target) || !KeepsProtection(from, target))
        {
            return false;
        }

        request.RequestUri = target;
        request.Headers.Authorization = null;
        if (BecomesGet(request.Method, response.StatusCode))
        {
            request.Method = HttpMethod.Get;
            request.Content = null;
            request.Headers.TransferEncodingChunked = null;
            request.Headers.ExpectContinue = null;
        }

        return true;
    }

    private static int TurnOffInLast(HttpMessageHandler handler)
    {
        switch (handler)
        {
            case DelegatingHandler { InnerHandler: { } inner }:
                return TurnOffInLast(inner);
            case SocketsHttpHandler { AllowAutoRedirect: true } sockets:
                sockets.AllowAutoRedirect = false;
                return sockets.MaxAutomaticRedirections;
            case HttpClientHandler { AllowAutoRedirect: true } general:
                general.AllowAutoRedirect = false;
                return OperatingSystem.IsBrowser() ? UsualLimit : general.MaxAutomaticRedirections;
            default:
                return 0;
        }
    }

    private static bool KeepsProtection(Uri from, Uri target) =>
        target.Scheme == Uri.UriSchemeHttps || (target.Scheme == Uri.UriSchemeHttp && from.Scheme == Uri.UriSchemeHttp);

    private static bool BecomesGet(HttpMethod method, HttpStatusCode status) =>
        status switch
        {
            HttpStatusCode.SeeOther => method != HttpMethod.Get && method != HttpMethod.Head,
            HttpStatusCode.TemporaryRedirect or HttpStatusCode.PermanentRedirect => false,
            _ => method == HttpMethod.Post,
        };
}
