using Microsoft.Extensions.DependencyInjection;
using NATS.Client.Core;

namespace Keyway.Transport.Tests.Guards;

/// <summary>A way in to a worker on a real NATS server. The visitor proves who it is with headers.</summary>
internal abstract class NatsEntrance(bool appliesPolicies) : MessageEntrance(appliesPolicies)
{
    protected const string Prefix = "guards";

    private Cluster? _cluster;

    protected Cluster Cluster => _cluster!;

    protected abstract NatsWorkerOptions Options { get; }

    public override async Task OpenAsync<TSchema>(ServerSetUp setUp)
    {
        _cluster = await Cluster.StartAsync(withJetStream: Options.Durable);
        await _cluster.AddHostAsync(services => AddServices(services, setUp).AddNatsWorker<TSchema>(Options));
    }

    public override ValueTask DisposeAsync() => _cluster?.DisposeAsync() ?? default;

    protected static NatsHeaders HeadersOf(Visitor visitor)
    {
        NatsHeaders headers = [];
        foreach (var (name, value) in visitor.Headers)
        {
            headers.Add(name, value);
        }

        return headers;
    }
}
