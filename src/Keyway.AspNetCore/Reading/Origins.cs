using Microsoft.AspNetCore.Http;

namespace Keyway.AspNetCore;

/// <summary>
/// Reads a request's <c>Origin</c> header, in which a browser names the site whose page made the request. The checks
/// against requests that another site forges rest on this header.
/// </summary>
internal static class Origins
{
    /// <summary>Whether the request comes from one of this site's own pages, or from no page at all.</summary>
    public static bool IsOwn(HttpRequest request)
    {
        // A browser names the origin in each POST and WebSocket handshake, so such a request without the header does
        // not come from a page.
        if (request.Headers.Origin.Count == 0)
        {
            return true;
        }

        string ownOrigin = $"{request.Scheme}://{request.Host}";
        return string.Equals(request.Headers.Origin, ownOrigin, StringComparison.OrdinalIgnoreCase);
    }
}
