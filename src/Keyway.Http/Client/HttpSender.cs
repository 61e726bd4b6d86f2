namespace Keyway.Http;

/// <summary>
/// Sends the calls of one action over HTTP. A <see cref="RequestWriter"/> makes each request. A stream's response goes
/// to an <see cref="EventStreamReader"/>, and any other response is read whole and goes to a <see cref="ReplyReader"/>.
/// </summary>
/// <param name="getClient">Gives the client to send with. It is asked for each call.</param>
/// <param name="remote">The action.</param>
/// <param name="requestWriter">Turns a content into a request.</param>
/// <param name="replyReader">Turns a whole response into a result or an error.</param>
/// <param name="maxSize">The most bytes that a response's body, or one event of a stream, may have.</param>
internal sealed class HttpSender(
    Func<HttpClient> getClient,
    RemoteAction remote,
    RequestWriter requestWriter,
    ReplyReader replyReader,
    int maxSize
)
{
    private readonly HttpFaultTranslator _faults = new(remote.Action, maxSize);
    private readonly EventStreamReader _eventReader = new(remote, maxSize);

    /// <summary>Sends one call, whose content is given as JSON.</summary>
    public async ValueTask<Reply> SendAsync(
        ReadOnlyMemory<byte> content,
        IReadOnlyDictionary<string, string> addedHeaders,
        CancellationToken cancellationToken
    )
    {
        HttpClient client = getClient();
        using HttpRequestMessage request = requestWriter.Write(BaseAddressOf(client), content);
        requestWriter.AddSendersHeaders(request, addedHeaders);

        // HttpClient applies its timeout only until the headers arrive. This timer covers the body too, so that a body
        // that never comes cannot hang the call.
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        timeout.CancelAfter(client.Timeout);
        try
        {
            HttpResponseMessage response = await client
                .SendAsync(request, HttpCompletionOption.ResponseHeadersRead, timeout.Token)
                .ConfigureAwait(false);
            if (IsExpectedStream(response))
            {
                // The response stays open, and the event reader disposes it. A stream has no timeout.
                return new Reply { Items = _eventReader.ReadItemsAsync(response, cancellationToken) };
            }

            using (response)
            {
                await response.Content.LoadIntoBufferAsync(maxSize, timeout.Token).ConfigureAwait(false);
                byte[] body = await response.Content.ReadAsByteArrayAsync(timeout.Token).ConfigureAwait(false);
                return replyReader.Read(new BufferedResponse(response, body));
            }
        }
        catch (Exception exception) when (_faults.Translate(exception, cancellationToken) is { } translated)
        {
            throw translated;
        }
    }

    private Uri BaseAddressOf(HttpClient client) =>
        client.BaseAddress
        ?? throw new InvalidOperationException($"The HttpClient for {remote.Action} has no BaseAddress.");

    private bool IsExpectedStream(HttpResponseMessage response)
    {
        bool expectsStream = remote.Action.ItemType is not null;
        return expectsStream
            && response.IsSuccessStatusCode
            && response.Content.Headers.ContentType?.MediaType == StreamEvents.MediaType;
    }
}
