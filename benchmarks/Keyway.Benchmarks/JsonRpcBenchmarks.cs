using System.Buffers;
using System.IO.Pipelines;
using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using BenchmarkDotNet.Attributes;
using Keyway.JsonRpc;
using StreamJsonRpc;
using Peer = StreamJsonRpc.JsonRpc;

namespace Keyway.Benchmarks;

public class RpcInMemory1() : JsonRpcBenchmarks(overTcp: false, inFlight: 1);

public class RpcInMemory64() : JsonRpcBenchmarks(overTcp: false, inFlight: 64);

public class RpcOverTcp1() : JsonRpcBenchmarks(overTcp: true, inFlight: 1);

public class RpcOverTcp64() : JsonRpcBenchmarks(overTcp: true, inFlight: 64);

/// <summary>
/// Round trips with Content-Length framing and the same generated JSON metadata. Both ends are in this process.
/// </summary>
public abstract class JsonRpcBenchmarks
{
    private const int Calls = 512;

    private readonly int _inFlight;
    private readonly Dispatcher<Market> _keyway;
    private readonly Peer _peer;
    private readonly BareJsonRpc _bare;
    private readonly (PipeReader Input, PipeWriter Output) _echo;
    private readonly byte[] _echoed = new byte[120];

    protected JsonRpcBenchmarks(bool overTcp, int inFlight)
    {
        _inFlight = inFlight;
        _keyway = ConnectKeyway(overTcp);

        var (server, client) = Connect(overTcp);
        var serving = new Peer(new HeaderDelimitedMessageHandler(server.Output, server.Input, Formatter()))
        {
            SynchronizationContext = null,
        };
        serving.AddLocalRpcMethod("get", new Quotes().Get);
        serving.StartListening();
        _peer = new Peer(new HeaderDelimitedMessageHandler(client.Output, client.Input, Formatter()))
        {
            SynchronizationContext = null,
        };
        _peer.StartListening();

        (server, client) = Connect(overTcp);
        _bare = new(server, client);

        (server, _echo) = Connect(overTcp);
        _ = server.Input.CopyToAsync(server.Output);
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Calls)]
    public ValueTask<int> StreamJsonRpc() =>
        Callers.RunAsync(Calls, _inFlight, inquiry => new(_peer.InvokeAsync<Quote>("get", inquiry)));

    [Benchmark(OperationsPerInvoke = Calls)]
    public ValueTask<int> Keyway() =>
        Callers.RunAsync(Calls, _inFlight, inquiry => _keyway.SendAsync(Market.Get, inquiry));

    [Benchmark(OperationsPerInvoke = Calls)]
    public ValueTask<int> Bare() => Callers.RunAsync(Calls, _inFlight, _bare.CallAsync);

    /// <summary>As many bytes there and back, with no parsing.</summary>
    [Benchmark(OperationsPerInvoke = Calls)]
    public async ValueTask<int> RawEcho()
    {
        for (int sent = 0; sent < Calls; sent += _inFlight)
        {
            for (int i = 0; i < _inFlight; i++)
            {
                _echo.Output.Write(_echoed);
            }

            await _echo.Output.FlushAsync();
            _echo.Input.AdvanceTo((await _echo.Input.ReadAtLeastAsync(_echoed.Length * _inFlight)).Buffer.End);
        }

        return Calls;
    }

    /// <summary>Prints the size of the live heap as a million calls go by.</summary>
    internal static async Task ShowMemoryAsync()
    {
        Dispatcher<Market> market = ConnectKeyway(overTcp: false);
        using var cancellation = new CancellationTokenSource();
        for (int hundreds = 1; hundreds <= 10; hundreds++)
        {
            await Parallel.ForAsync(0, 100_000, new ParallelOptions { MaxDegreeOfParallelism = 64 }, async (i, _) =>
                await market.SendAsync(Market.Get, new Inquiry(i, "TEA", 3), cancellation.Token)
            );
            Console.WriteLine(
                $"{hundreds * 100_000, 9} calls {GC.GetTotalMemory(forceFullCollection: true) / 1024, 6} KB"
            );
        }
    }

    private static Dispatcher<Market> ConnectKeyway(bool overTcp)
    {
        var (server, client) = Connect(overTcp);
        new JsonRpcConnection(server.Input, server.Output).Start(new MarketHandlers { Quotes = new() }.ToDispatcher());
        var connection = new JsonRpcConnection(client.Input, client.Output, new() { WrapParams = true });
        connection.Start();
        return connection.CreateDispatcher<Market>();
    }

    private static SystemTextJsonFormatter Formatter() =>
        new()
        {
            JsonSerializerOptions =
            {
                PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
                TypeInfoResolver = JsonTypeInfoResolver.Combine(QuoteJson.Default, new DefaultJsonTypeInfoResolver()),
            },
        };

    private static ((PipeReader Input, PipeWriter Output) Server, (PipeReader Input, PipeWriter Output) Client) Connect(
        bool overTcp
    )
    {
        if (!overTcp)
        {
            var (up, down) = (new Pipe(), new Pipe());
            return ((up.Reader, down.Writer), (down.Reader, up.Writer));
        }

        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var client = new Socket(SocketType.Stream, ProtocolType.Tcp);
        client.Connect(listener.LocalEndpoint);
        return (Over(listener.AcceptSocket()), Over(client));

        static (PipeReader, PipeWriter) Over(Socket socket)
        {
            socket.NoDelay = true;
            var stream = new NetworkStream(socket, ownsSocket: true);
            return (PipeReader.Create(stream), PipeWriter.Create(stream));
        }
    }
}
