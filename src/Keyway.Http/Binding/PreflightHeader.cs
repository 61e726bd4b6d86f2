namespace Keyway.Http;

/// <summary>
/// The header that shows that a request is no cross-site forgery. Any page can make a browser post a form to another
/// site, but the browser adds this header only if that site's CORS policy allows it.
/// </summary>
internal static class PreflightHeader
{
    public const string Name = "X-Requested-With";

    /// <summary>What the client sends. The server checks only that the header is there.</summary>
    public const string Value = "Keyway";
}
