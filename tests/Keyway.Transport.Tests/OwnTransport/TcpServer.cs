using System.Net.Sockets;
using Keyway.Transports;

namespace Keyway.Transport.Tests;

/// <summary>Serves a schema over TCP, with one call on each connection.</summary>
public sealed class TcpServer<TSchema>(Dispatcher<TSchema> dispatcher)
    where TSchema : ISchema<TSchema>
{
    private readonly Gate<TSchema> _gate = new(dispatcher, "tcp");

    public async Task RunAsync(TcpListener listener, CancellationToken stopping)
    {
        while (true)
        {
            Socket socket = await listener.AcceptSocketAsync(stopping);
            _ = Task.Run(() => ServeAsync(socket, stopping), CancellationToken.None);
        }
    }

    private async Task ServeAsync(Socket socket, CancellationToken stopping)
    {
        await using var stream = new NetworkStream(socket, ownsSocket: true);
        using var cancellation = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        CancellationToken token = cancellation.Token;
        try
        {
            string name = await Frames.ReadTextAsync(stream, token);
            string headers = await Frames.ReadTextAsync(stream, token);
            byte[] content = await Frames.ReadAsync(stream, token);
            _ = CancelWhenCallerLeavesAsync(stream, cancellation);

            var caller = new CallerInfo(headers: ParseHeaders(headers));
            CallReply reply = await _gate.ServeAsync(name, content, caller, token);
            await WriteReplyAsync(stream, reply, token);
        }
        catch (Exception exception) when (exception is IOException or OperationCanceledException)
        {
            // The caller has left, or the server is stopping.
        }
    }

    private static async Task WriteReplyAsync(Stream stream, CallReply reply, CancellationToken token)
    {
        await Frames.WriteTextAsync(stream, reply.Kind.ToString(), token);
        await Frames.WriteAsync(stream, reply.Json, token);
        if (reply.Kind != CallReplyKind.Stream)
        {
            return;
        }

        await foreach (CallReply item in reply.Items)
        {
            await WriteReplyAsync(stream, item, token);
        }

        await Frames.WriteTextAsync(stream, "End", token);
    }

    // A caller sends nothing after its content, so this read ends only when the connection does.
    private static async Task CancelWhenCallerLeavesAsync(Stream stream, CancellationTokenSource cancellation)
    {
        Task reading = stream.ReadAsync(new byte[1], cancellation.Token).AsTask();
        await reading.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await cancellation.CancelAsync();
    }

    private static IEnumerable<KeyValuePair<string, string>> ParseHeaders(string lines) =>
        lines
            .Split('\n')
            .Select(line => line.Split(':', 2))
            .Where(parts => parts.Length == 2)
            .Select(parts => KeyValuePair.Create(parts[0], parts[1]));
}
