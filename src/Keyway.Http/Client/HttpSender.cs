using System.Runtime.CompilerServices;

namespace Keyway.Http;

/// <summary>
/// Sends the calls of one action over HTTP. A <see cref="RequestWriter"/> makes each request. A stream's response goes
/// to its <see cref="StreamConnection"/>, and any other response goes to a <see cref="ResponseReader"/>.
/// </summary>
/// <param name="getClient">Gives the client to send with. It is asked for each call.</param>
/// <param name="remote">The action.</param>
/// <param name="requestWriter">Turns a content into a request.</param>
/// <param name="responseReader">Turns a response into a result or an error.</param>
/// <param name="maxSize">The most bytes that a response's body may have.</param>
internal sealed class HttpSender(
    Func<HttpClient> getClient,
    RemoteAction remote,
    RequestWriter requestWriter,
    ResponseReader responseReader,
    int maxSize
)
{
    private readonly HttpFaultTranslator _faults = new(remote.Action, maxSize);
    private readonly SendsCredentialsAttribute[] _credentials =
    [
        .. remote.Action.Attributes.OfType<SendsCredentialsAttribute>(),
    ];

    // The attributes come from the outside in, so the last is the nearest to the action.
    private readonly string? _defaultAddress = remote
        .Action.Attributes.OfType<HttpBaseAddressAttribute>()
        .LastOrDefault()
        ?.Address;

    private Uri? DefaultAddress => field ??= _defaultAddress is null ? null : new Uri(_defaultAddress);

    /// <summary>Sends one call, whose content is given as JSON.</summary>
    public ValueTask<Reply> SendAsync(
        ReadOnlyMemory<byte> content,
        IReadOnlyDictionary<string, string> addedHeaders,
        CancellationToken cancellationToken
    ) => SendAsync(content, files: null, addedHeaders, stream: null, cancellationToken);

    /// <summary>Sends one call whose content or result has streamed files.</summary>
    public ValueTask<Reply> SendAsync(
        ReadOnlyMemory<byte> content,
        AttachedFiles files,
        IReadOnlyDictionary<string, string> addedHeaders,
        CancellationToken cancellationToken
    ) => SendAsync(content, files, addedHeaders, stream: null, cancellationToken);

    /// <summary>Sends one request. The reply is empty if <paramref name="stream"/> has kept the response.</summary>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public async ValueTask<Reply> SendAsync(
        ReadOnlyMemory<byte> content,
        AttachedFiles? files,
        IReadOnlyDictionary<string, string> addedHeaders,
        StreamConnection? stream,
        CancellationToken cancellationToken
    )
    {
        HttpClient client = getClient();
        using HttpRequestMessage request = requestWriter.Write(BaseAddressOf(client), content, files);
        requestWriter.AddSendersHeaders(request, addedHeaders);
        stream?.Prepare(request);
        PageRequest.Apply(request, remote.Action);
        if (_credentials.Length > 0)
        {
            WantedCredentials.Mark(request, _credentials);
        }

        var deadline = new Deadline(client.Timeout);
        try
        {
            HttpResponseMessage response = await client
                .SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellationToken)
                .ConfigureAwait(false);
            if (stream is not null && stream.TryKeep(response))
            {
                responseReader.ShowSuccess(response);

                // The response stays open, and the stream's reader disposes it. A stream has no timeout.
                return default;
            }

            return await responseReader.ReadAsync(response, files, deadline, cancellationToken).ConfigureAwait(false);
        }
        catch (Exception exception) when (_faults.Translate(exception, cancellationToken) is { } translated)
        {
            throw translated;
        }
    }

    private Uri BaseAddressOf(HttpClient client) =>
        client.BaseAddress
        ?? DefaultAddress
        ?? throw new InvalidOperationException($"The HttpClient for {remote.Action} has no BaseAddress.");
}
