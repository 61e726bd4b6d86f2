using System.Net;
using System.Net.Sockets;
using Keyway.Transports;

namespace Keyway.Transport.Tests;

/// <summary>The manual's TCP transport on a free port of loopback.</summary>
public sealed class TcpRig<TSchema> : IAsyncDisposable
    where TSchema : ISchema<TSchema>
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _stopping = new();
    private readonly Task _serving;

    public TcpRig(Dispatcher<TSchema> handlers)
    {
        _listener.Start();
        _serving = new TcpServer<TSchema>(handlers).RunAsync(_listener, _stopping.Token);
    }

    public Dispatcher<TSchema> CreateClient(Action<DispatcherBuilder<TSchema>>? configure = null) =>
        RemoteDispatcher.Create("tcp", new TcpSender((IPEndPoint)_listener.LocalEndpoint).SendAsync, configure);

    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        await _serving.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _listener.Dispose();
    }
}
