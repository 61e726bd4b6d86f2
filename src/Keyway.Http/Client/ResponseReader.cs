using System.Runtime.CompilerServices;

namespace Keyway.Http;

/// <summary>
/// Turns a response that is no stream of items into the reply to a call. A download stays open for the caller. Any
/// other response is read whole, goes to a <see cref="ReplyReader"/>, and is disposed.
/// </summary>
internal sealed class ResponseReader(ActionInfo action, HttpBinding binding, HttpOptions options)
{
    private readonly ReplyReader _replyReader = new(action, binding);
    private readonly SuccessReader _successReader = new(action, binding);

    public ValueTask<Reply> ReadAsync(
        HttpResponseMessage response,
        AttachedFiles? files,
        Deadline deadline,
        CancellationToken cancellationToken
    )
    {
        if (files is not null && _successReader.IsDownload(response))
        {
            return OpenDownloadAsync(response, files, cancellationToken);
        }

        return ReadWholeAsync(response, deadline, cancellationToken);
    }

    /// <summary>Shows a successful response to the caller, if the caller has asked to see it.</summary>
    public void ShowSuccess(HttpResponseMessage response) =>
        ReplyObservation.ObserverOf(action)?.Invoke(new HttpReply(response));

    private async ValueTask<Reply> OpenDownloadAsync(
        HttpResponseMessage response,
        AttachedFiles files,
        CancellationToken cancellationToken
    )
    {
        try
        {
            ShowSuccess(response);
            DownloadStream body = await DownloadStream
                .OpenAsync(response, action, options.MaxFileSize, cancellationToken)
                .ConfigureAwait(false);
            return new Reply(_successReader.ReadDownload(response, body, files)) { Download = body };
        }
        catch
        {
            response.Dispose();
            throw;
        }
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<Reply> ReadWholeAsync(
        HttpResponseMessage response,
        Deadline deadline,
        CancellationToken cancellationToken
    )
    {
        using (response)
        {
            PooledBuffer body = await ResponseBody
                .ReadAsync(response, options.Json.MaxMessageSize, deadline, cancellationToken)
                .ConfigureAwait(false);
            return Read(new BufferedResponse(response, body.Memory)) with { Owner = body };
        }
    }

    private Reply Read(BufferedResponse response)
    {
        Reply reply;
        try
        {
            reply = _replyReader.Read(response);
        }
        catch (KeywayException exception)
        {
            ShowFailure(response).AttachTo(exception);
            throw;
        }

        if (reply.Error is { } error)
        {
            return reply with { Error = error with { Received = ShowFailure(response) } };
        }

        ShowSuccess(response.Message);
        return reply;
    }

    private ReceivedError ShowFailure(BufferedResponse response)
    {
        HttpReply failed = response.ToFailedReply();
        ReplyObservation.ObserverOf(action)?.Invoke(failed);
        return new ReceivedError(StatusCode: null, failed);
    }
}
