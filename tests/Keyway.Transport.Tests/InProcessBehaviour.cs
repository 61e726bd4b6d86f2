namespace Keyway.Transport.Tests;

public sealed class InProcessBehaviour : Behaviour
{
    protected override Task<Dispatcher<Bank>> ConnectAsync(Action<DispatcherBuilder<Bank>> client) =>
        Task.FromResult(Dispatcher.CreatePartial(BuildBank().SendAsync, client));
}
