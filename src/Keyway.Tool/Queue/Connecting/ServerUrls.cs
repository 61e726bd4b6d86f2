namespace Keyway.Tool.Queue;

/// <summary>
/// A list of servers, with the credentials taken out of its URLs. The NATS client gets them apart, so that its errors,
/// which quote the URLs, cannot show them.
/// </summary>
/// <param name="WithoutCredentials">The URLs, joined by commas.</param>
/// <param name="UserInfo">What stood before the @, still percent-encoded. It is empty if there was no @.</param>
internal sealed record ServerUrls(string WithoutCredentials, string UserInfo)
{
    public static ServerUrls Parse(string text)
    {
        Uri[] urls = [.. text.Split(',', StringSplitOptions.TrimEntries).Select(ParseOne)];

        // A comma in a password splits the URL, and the first piece may then pass for a host.
        string userInfo = urls[0].UserInfo;
        if (urls.Any(url => url.UserInfo.Length > 0 && url.UserInfo != userInfo))
        {
            throw new ToolException(
                "The servers' URLs have different credentials. Put the credentials in the first URL, "
                    + "and write a comma in them as %2C."
            );
        }

        return new ServerUrls(string.Join(',', urls.Select(Address)), userInfo);
    }

    private static Uri ParseOne(string text)
    {
        string withScheme = text.Contains("://", StringComparison.Ordinal) ? text : $"nats://{text}";
        if (!Uri.TryCreate(withScheme, UriKind.Absolute, out Uri? url) || !IsServer(url))
        {
            throw new ToolException(
                "The server's URL is not of the form nats://HOST:PORT, or the same with tls, ws or wss. "
                    + "Credentials in it must be percent-encoded, as in nats://user:p%40ss@HOST."
            );
        }

        return url;
    }

    private static bool IsServer(Uri url)
    {
        // A / or a ? or a # in a password ends the host early, and leaves the @ behind it.
        bool hasStrayCredentials = (url.PathAndQuery + url.Fragment).Contains('@', StringComparison.Ordinal);
        return url.Scheme is "nats" or "tls" or "ws" or "wss" && url.Host.Length > 0 && !hasStrayCredentials;
    }

    private static string Address(Uri url) => $"{url.Scheme}://{url.Authority}{url.AbsolutePath.TrimEnd('/')}";
}
