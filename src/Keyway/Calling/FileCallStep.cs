using System.Diagnostics;

namespace Keyway;

/// <summary>Does the work of <see cref="SendBytes"/> for a call whose content or result has streamed files.</summary>
internal delegate ValueTask<Reply> SendWithFiles(
    ReadOnlyMemory<byte> content,
    AttachedFiles files,
    IReadOnlyDictionary<string, string> headers,
    CancellationToken cancellationToken
);

/// <summary>
/// A <see cref="RemoteCallStep{TContent, TResult}"/> for an action with streamed files. It is apart so that other calls
/// pay nothing for files.
/// </summary>
[DebuggerNonUserCode]
internal sealed class FileCallStep<TContent, TResult>(
    RemoteAction action,
    SendWithFiles send,
    Func<Reply, TResult> readResult,
    int maxMessageSize
)
{
    private readonly ContentCodec<TContent> _contentCodec = new(action.Action, action.Contract);

    public async ValueTask<TResult> RunAsync(Call<TContent, TResult> call)
    {
        call.CancellationToken.ThrowIfCancellationRequested();
        var files = new AttachedFiles();
        PooledBuffer content;
        using (files.MakeCurrent())
        {
            content = action.Serialize(_contentCodec, call.Content, maxMessageSize);
        }

        Reply reply = await send(content.Memory, files, action.AddedHeaders, call.CancellationToken)
            .ConfigureAwait(false);
        content.Dispose();
        using (reply.Owner)
        {
            return reply.Error is { } error ? throw action.ToException(error) : ReadResult(reply, files);
        }
    }

    private TResult ReadResult(Reply reply, AttachedFiles files)
    {
        try
        {
            using AttachedFiles.Use current = files.MakeCurrent();
            return readResult(reply);
        }
        catch
        {
            // The caller never gets the download, so its connection is closed here.
            reply.Download?.Dispose();
            throw;
        }
    }
}
