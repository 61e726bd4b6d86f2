namespace Keyway.Http;

/// <summary>The body of a response, for the caller to read. Disposing it closes the response.</summary>
internal sealed class DownloadStream(HttpResponseMessage response, Stream body, ActionInfo action, long limit)
    : LimitedStream(body, limit)
{
    public static async ValueTask<DownloadStream> OpenAsync(
        HttpResponseMessage response,
        ActionInfo action,
        long limit,
        CancellationToken cancellationToken
    )
    {
        if (ResponseBody.StatedLength(response) > limit)
        {
            throw NotRead(action, TooLarge(limit));
        }

        Stream body = await response.Content.ReadAsStreamAsync(cancellationToken).ConfigureAwait(false);
        return new DownloadStream(response, body, action, limit);
    }

    protected override Exception CreateError(string tooLarge) => NotRead(action, tooLarge);

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            response.Dispose();
        }

        base.Dispose(disposing);
    }

    private static TransportException NotRead(ActionInfo action, string reason) =>
        new(TransportFault.BadReply, $"The reply to {action} was not read. {reason}");
}
