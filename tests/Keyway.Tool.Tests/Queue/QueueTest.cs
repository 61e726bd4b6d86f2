namespace Keyway.Tool.Tests.Queue;

/// <summary>Gives each test a server of its own.</summary>
public abstract class QueueTest(NatsRelease release) : IAsyncLifetime
{
    private QueueRig? _rig;

    private protected QueueRig Rig => _rig!;

    public async ValueTask InitializeAsync() => _rig = new QueueRig(await NatsServer.StartAsync(release));

    public ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        return _rig?.DisposeAsync() ?? default;
    }
}
