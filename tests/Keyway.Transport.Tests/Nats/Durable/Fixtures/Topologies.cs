using System.Net;
using System.Net.Sockets;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace Keyway.Transport.Tests;

/// <summary>Starts servers that work together, all on loopback.</summary>
internal static class Topologies
{
    private const int NodeCount = 3;

    /// <summary>Starts a JetStream cluster. Each node's name is its index in <see cref="Cluster.Nodes"/>.</summary>
    public static async Task<Cluster> StartThreeNodesAsync(NatsRelease release)
    {
        int[] ports = FreePorts(NodeCount);
        string routes = string.Join(", ", ports.Select(port => $"\"nats://127.0.0.1:{port}\""));
        IEnumerable<string> configurations = ports.Select(
            (port, index) =>
                $$"""
                    server_name: "{{index}}"
                    cluster { name: test, listen: "127.0.0.1:{{port}}", routes: [{{routes}}] }
                    """
        );
        return await StartAsync(release, configurations, CanPlaceThreeReplicasAsync);
    }

    /// <summary>Starts a hub and then its leaf node, with the JetStream domains "hub" and "leaf".</summary>
    public static Task<Cluster> StartLeafAndHubAsync(NatsRelease release)
    {
        int port = FreePorts(1)[0];
        string hub = $$"""
            jetstream { domain: hub }
            leafnodes { listen: "127.0.0.1:{{port}}" }
            """;
        string leaf = $$"""
            jetstream { domain: leaf }
            leafnodes { remotes: [{ url: "nats://127.0.0.1:{{port}}" }] }
            """;
        return StartAsync(release, [hub, leaf], LeafReachesHubAsync);
    }

    /// <summary>
    /// Repeats requests to JetStream until they succeed. During an election, they fail or get no answer.
    /// </summary>
    public static async Task UntilAnsweredAsync(NatsOpts connectionOptions, Func<NatsJSContext, Task<bool>> ask)
    {
        await using var connection = new NatsConnection(connectionOptions);
        var options = new NatsJSOpts(connectionOptions, requestTimeout: TimeSpan.FromSeconds(1));
        var jetStream = new NatsJSContext(connection, options);
        await Cluster.UntilAsync(async () =>
        {
            try
            {
                return await ask(jetStream);
            }
            catch (NatsException)
            {
                return false;
            }
        });
    }

    private static async Task<Cluster> StartAsync(
        NatsRelease release,
        IEnumerable<string> configurations,
        Func<Cluster, Task> untilReady
    )
    {
        List<NatsServer> nodes = [];
        try
        {
            foreach (string configuration in configurations)
            {
                nodes.Add(await NatsServer.StartAsync(release, configuration: configuration));
            }

            var cluster = new Cluster([.. nodes]);
            await untilReady(cluster);
            return cluster;
        }
        catch
        {
            await Task.WhenAll(nodes.Select(node => node.DisposeAsync().AsTask()));
            throw;
        }
    }

    private static Task CanPlaceThreeReplicasAsync(Cluster cluster) =>
        UntilAnsweredAsync(cluster.Options, async jetStream =>
        {
            await jetStream.CreateStreamAsync(new StreamConfig("probe", ["probe"]) { NumReplicas = NodeCount });
            return true;
        });

    private static Task LeafReachesHubAsync(Cluster cluster) =>
        UntilAnsweredAsync(cluster.Options with { Url = cluster.Nodes[1].Url }, async jetStream =>
        {
            NatsMsg<string> reply = await jetStream.Connection.RequestAsync<string>("$JS.hub.API.INFO");
            return reply.Data is not null;
        });

    // Servers must know each other's ports before they start, so they cannot choose their own.
    private static int[] FreePorts(int count)
    {
        List<TcpListener> listeners =
        [
            .. Enumerable.Range(0, count).Select(_ => new TcpListener(IPAddress.Loopback, 0)),
        ];
        listeners.ForEach(listener => listener.Start());
        int[] ports = [.. listeners.Select(listener => ((IPEndPoint)listener.LocalEndpoint).Port)];
        listeners.ForEach(listener => listener.Dispose());
        return ports;
    }
}
