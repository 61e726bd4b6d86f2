using System.Net;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using Keyway.Transports;

namespace Keyway.Transport.Tests;

/// <summary>Sends each call to a server over a TCP connection of its own.</summary>
public sealed class TcpSender(IPEndPoint server)
{
    public async ValueTask<CallReply> SendAsync(OutgoingCall call, CancellationToken token)
    {
        if (call.Action.ItemType is not null)
        {
            return CallReply.Stream(ReadItemsAsync(call, token));
        }

        using var client = new TcpClient { NoDelay = true };
        Stream stream = await StartCallAsync(client, call, token);
        string kind = await Frames.ReadTextAsync(stream, token);
        return await ReadReplyAsync(stream, kind, token);
    }

    private async IAsyncEnumerable<CallReply> ReadItemsAsync(
        OutgoingCall call,
        [EnumeratorCancellation] CancellationToken token
    )
    {
        using var client = new TcpClient { NoDelay = true };
        Stream stream = await StartCallAsync(client, call, token);
        string kind = await Frames.ReadTextAsync(stream, token);
        CallReply opening = await ReadReplyAsync(stream, kind, token);
        if (opening.Kind == CallReplyKind.Error)
        {
            yield return opening;
            yield break;
        }

        while (true)
        {
            kind = await Frames.ReadTextAsync(stream, token);
            if (kind == "End")
            {
                yield break;
            }

            yield return await ReadReplyAsync(stream, kind, token);
        }
    }

    private async Task<Stream> StartCallAsync(TcpClient client, OutgoingCall call, CancellationToken token)
    {
        await client.ConnectAsync(server, token);
        Stream stream = client.GetStream();

        // A header's name has no colon, and its value has no line break.
        string headers = string.Join('\n', call.Headers.Select(header => $"{header.Key}:{header.Value}"));
        await Frames.WriteTextAsync(stream, call.Action.Name, token);
        await Frames.WriteTextAsync(stream, headers, token);
        await Frames.WriteAsync(stream, call.Content, token);
        return stream;
    }

    private static async Task<CallReply> ReadReplyAsync(Stream stream, string kind, CancellationToken token)
    {
        byte[] json = await Frames.ReadAsync(stream, token);
        return kind == nameof(CallReplyKind.Error) ? CallReply.Error(json) : CallReply.Result(json);
    }
}
