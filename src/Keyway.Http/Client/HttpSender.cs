namespace Keyway.Http;

/// <summary>
/// Sends the calls of one action over HTTP. A <see cref="RequestWriter"/> makes each request. A stream's response goes
/// to its <see cref="StreamConnection"/>, and any other response is read whole and goes to a <see cref="ReplyReader"/>.
/// </summary>
/// <param name="getClient">Gives the client to send with. It is asked for each call.</param>
/// <param name="remote">The action.</param>
/// <param name="requestWriter">Turns a content into a request.</param>
/// <param name="replyReader">Turns a whole response into a result or an error.</param>
/// <param name="maxSize">The most bytes that a response's body may have.</param>
internal sealed class HttpSender(
    Func<HttpClient> getClient,
    RemoteAction remote,
    RequestWriter requestWriter,
    ReplyReader replyReader,
    int maxSize
)
{
    private readonly HttpFaultTranslator _faults = new(remote.Action, maxSize);

    /// <summary>Sends one call, whose content is given as JSON.</summary>
    public ValueTask<Reply> SendAsync(
        ReadOnlyMemory<byte> content,
        IReadOnlyDictionary<string, string> addedHeaders,
        CancellationToken cancellationToken
    ) => SendAsync(content, addedHeaders, stream: null, cancellationToken);

    /// <summary>Sends one request. The reply is empty if <paramref name="stream"/> has kept the response.</summary>
    public async ValueTask<Reply> SendAsync(
        ReadOnlyMemory<byte> content,
        IReadOnlyDictionary<string, string> addedHeaders,
        StreamConnection? stream,
        CancellationToken cancellationToken
    )
    {
        HttpClient client = getClient();
        using HttpRequestMessage request = requestWriter.Write(BaseAddressOf(client), content);
        requestWriter.AddSendersHeaders(request, addedHeaders);
        stream?.Prepare(request);

        // HttpClient applies its timeout only until the headers arrive. This timer covers the body too, so that a body
        // that never comes cannot hang the call.
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        timeout.CancelAfter(client.Timeout);
        try
        {
            HttpResponseMessage response = await client
                .SendAsync(request, HttpCompletionOption.ResponseHeadersRead, timeout.Token)
                .ConfigureAwait(false);
            if (stream is not null && stream.TryKeep(response))
            {
                // The response stays open, and the stream's reader disposes it. A stream has no timeout.
                return default;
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
}
