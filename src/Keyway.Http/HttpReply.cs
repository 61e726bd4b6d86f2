using System.Net.Http.Headers;
using Microsoft.Extensions.Primitives;

namespace Keyway.Http;

/// <summary>
/// The status and the headers that a server answered a call with. To see them for any call, use
/// <see cref="HttpDispatcherExtensions.OnHttpReply{TSchema}(Dispatcher{TSchema}, Action{HttpReply})"/>. To see them for
/// a call that threw, use <see cref="Of"/>.
/// </summary>
public sealed class HttpReply
{
    internal HttpReply(HttpResponseMessage response, string errorBody = "")
    {
        Dictionary<string, StringValues> headers = new(StringComparer.OrdinalIgnoreCase);
        foreach (var (name, lines) in response.Headers.NonValidated.Concat(response.Content.Headers.NonValidated))
        {
            headers[name] = ToValues(lines);
        }

        Address = response.RequestMessage?.RequestUri;
        Status = (int)response.StatusCode;
        Headers = headers;
        ErrorBody = errorBody;
    }

    /// <summary>The status, such as 200.</summary>
    public int Status { get; }

    /// <summary>The headers by name, in any letter case. A header that came on several lines has several values.</summary>
    public IReadOnlyDictionary<string, StringValues> Headers { get; }

    /// <summary>The body as text, if the reply is an error or is not what the action declares. Otherwise empty.</summary>
    public string ErrorBody { get; }

    /// <summary>Where the reply came from, after any redirects.</summary>
    internal Uri? Address { get; }

    /// <summary>Gives the reply that made a call throw.</summary>
    /// <param name="exception">What the call threw.</param>
    /// <returns>The reply, or <see langword="null"/> if the exception has another cause.</returns>
    public static HttpReply? Of(Exception exception)
    {
        ArgumentNullException.ThrowIfNull(exception);
        return ReceivedError.Of(exception)?.Original as HttpReply;
    }

    internal static StringValues ToValues(HeaderStringValues lines) => new([.. lines]);
}
