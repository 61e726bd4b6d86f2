using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Transport.Tests;

public sealed class OverNats : RemoteBehaviour
{
    protected override async Task<Dispatcher<Bank>> ConnectAsync(Action<DispatcherBuilder<Bank>> client)
    {
        Cluster cluster = Own(await Cluster.StartAsync(withJetStream: false));
        await cluster.AddHostAsync(services => AddBank(services).AddNatsWorker<Bank>());
        return cluster.Client.CreateDispatcher(client);
    }
}
