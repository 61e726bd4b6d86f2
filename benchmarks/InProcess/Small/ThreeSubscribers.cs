using BenchmarkDotNet.Attributes;

namespace Keyway.Benchmarks;

/// <summary>An event with three singleton subscribers, run in order.</summary>
public class ThreeSubscribers
{
    private const int Calls = 1000;

    private readonly Notice _notice = new([0]);
    private readonly INotices[] _subscribers = [new FirstSubscriber(), new SecondSubscriber(), new ThirdSubscriber()];
    private readonly Dispatcher<Bench> _keyway = Containers.WithKeyway().Get<Dispatcher<Bench>>();
    private readonly Mediator.Mediator _mediator = Containers.WithMediator().Get<Mediator.Mediator>();
    private readonly MediatR.IMediator _mediatR = Containers.WithMediatR().Get<MediatR.IMediator>();

    [Benchmark(Baseline = true, OperationsPerInvoke = Calls)]
    public async ValueTask<int> MediatorClass()
    {
        _notice.Count[0] = 0;
        for (int i = 0; i < Calls; i++)
        {
            await _mediator.Publish(_notice);
        }

        return _notice.Count[0];
    }

    [Benchmark(OperationsPerInvoke = Calls)]
    public async ValueTask<int> Keyway()
    {
        _notice.Count[0] = 0;
        for (int i = 0; i < Calls; i++)
        {
            await _keyway.SendAsync(Bench.Notices.Posted, _notice);
        }

        return _notice.Count[0];
    }

    /// <summary>
    /// The floor for subscribers that are known only at run time: a call through the interface to each.
    /// </summary>
    [Benchmark(OperationsPerInvoke = Calls)]
    public async ValueTask<int> LoopByHand()
    {
        _notice.Count[0] = 0;
        for (int i = 0; i < Calls; i++)
        {
            foreach (INotices subscriber in _subscribers)
            {
                await subscriber.Posted(_notice, default);
            }
        }

        return _notice.Count[0];
    }

    [Benchmark(OperationsPerInvoke = Calls)]
    public async ValueTask<int> MediatR()
    {
        _notice.Count[0] = 0;
        for (int i = 0; i < Calls; i++)
        {
            await _mediatR.Publish(_notice);
        }

        return _notice.Count[0];
    }
}
