using Microsoft.AspNetCore.Http;

namespace Keyway.AspNetCore;

internal static class Origins
{
    /// <summary>Whether the request is from this site's own pages, or from no page at all: browsers always name the origin.</summary>
    public static bool IsOwn(HttpRequest request) =>
        request.Headers.Origin.Count == 0
        || string.Equals(
            request.Headers.Origin,
            $"{request.Scheme}://{request.Host}",
            StringComparison.OrdinalIgnoreCase
        );
}
