namespace Keyway.Http;

/// <summary>
/// The header that protects against cross-site request forgery. Any web page can make a browser post a form to another
/// site. But if the page adds this header, the browser first asks that site for permission (a CORS "preflight"). So a
/// request with this header cannot come from a page that the site does not allow.
/// </summary>
internal static class PreflightHeader
{
    public const string Name = "X-Requested-With";

    /// <summary>What the client sends. The server checks only that the header is there.</summary>
    public const string Value = "Keyway";
}
