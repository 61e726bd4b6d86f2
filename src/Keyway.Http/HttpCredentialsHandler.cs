using Keyway.Http;

namespace Keyway;

/// <summary>
/// Adds to each call the credentials that its action names with <see cref="SendsCredentialsAttribute"/>. They go only
/// to the host that was called, and never to another host that it redirects to.
/// </summary>
/// <remarks>
/// The framework's handlers would repeat an API key to any host after a redirect. So this handler turns their
/// <c>AllowAutoRedirect</c> off, and follows redirects itself. If it has no inner handler, it makes one.
/// </remarks>
/// <param name="credentials">Gives the credentials. It is asked for each request, so a token can be replaced.</param>
public sealed class HttpCredentialsHandler(IHttpCredentials credentials) : DelegatingHandler
{
    private readonly IHttpCredentials _credentials = credentials
        ?? throw new ArgumentNullException(nameof(credentials));
    private readonly Lock _setUp = new();
    private int? _maxRedirects;

    /// <inheritdoc/>
    protected override async Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request,
        CancellationToken cancellationToken
    )
    {
        ArgumentNullException.ThrowIfNull(request);
        int maxRedirects = TakeOverRedirects();
        for (int redirects = 0; ; redirects++)
        {
            HttpResponseMessage response = await SendOnceAsync(request, cancellationToken).ConfigureAwait(false);
            if (redirects == maxRedirects || !Redirects.TryFollow(request, response))
            {
                return response;
            }

            response.Dispose();
        }
    }

    /// <inheritdoc/>
    protected override HttpResponseMessage Send(HttpRequestMessage request, CancellationToken cancellationToken) =>
        SendAsync(request, cancellationToken).GetAwaiter().GetResult();

    private async Task<HttpResponseMessage> SendOnceAsync(
        HttpRequestMessage request,
        CancellationToken cancellationToken
    )
    {
        // The credentials are taken off again, so that a redirect, a retry or a log finds none in the request.
        using var added = new AddedCredentials(request);
        foreach (HttpCredential credential in WantedCredentials.Choose(request, _credentials))
        {
            added.Add(credential);
        }

        return await base.SendAsync(request, cancellationToken).ConfigureAwait(false);
    }

    private int TakeOverRedirects()
    {
        lock (_setUp)
        {
            // A client factory sets the inner handler after the constructor, and wants to find none there.
            InnerHandler ??= new HttpClientHandler();
            return _maxRedirects ??= Redirects.TurnOffIn(InnerHandler);
        }
    }
}
