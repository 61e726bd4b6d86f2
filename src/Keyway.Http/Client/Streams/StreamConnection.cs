using System.Net;

namespace Keyway.Http;

/// <summary>
/// One request for a stream. <see cref="HttpSender"/> shows it the request before sending, and offers it the response.
/// </summary>
/// <param name="format">The action's format.</param>
/// <param name="resumeFrom">The id to resume from, or null for the call's first request.</param>
internal sealed class StreamConnection(StreamFormat format, string? resumeFrom)
{
    /// <summary>The Last-Event-ID that the request had. A caller may give one with the first request.</summary>
    public string? SentId { get; private set; }

    /// <summary>The response's status, once there is a response.</summary>
    public HttpStatusCode? Status { get; private set; }

    /// <summary>The open response, if it holds the stream.</summary>
    public HttpResponseMessage? Response { get; private set; }

    public void Prepare(HttpRequestMessage request)
    {
        if (resumeFrom is not null)
        {
            request.Headers.Remove(StreamEvents.LastEventIdHeader);
            request.Headers.TryAddWithoutValidation(StreamEvents.LastEventIdHeader, resumeFrom);
        }

        if (request.Headers.NonValidated.TryGetValues(StreamEvents.LastEventIdHeader, out var sent))
        {
            SentId = sent.ToString();
        }
    }

    /// <summary>Keeps the response if it holds the stream. The sender must then leave it open.</summary>
    public bool TryKeep(HttpResponseMessage response)
    {
        Status = response.StatusCode;
        Response = HoldsStream(response) ? response : null;
        return Response is not null;
    }

    private bool HoldsStream(HttpResponseMessage response)
    {
        // This status is the standard's way to say that no more events will come.
        if (response.StatusCode == HttpStatusCode.NoContent)
        {
            return true;
        }

        return response.IsSuccessStatusCode && format.Accepts(response.Content.Headers.ContentType?.MediaType);
    }
}
