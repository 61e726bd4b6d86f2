using BenchmarkDotNet.Attributes;

namespace Keyway.Benchmarks;

/// <summary>A stream of three items, enumerated to its end.</summary>
public class StreamOfThree
{
    private const int Calls = 1000;

    private readonly Feed _feed = new(3);
    private readonly Dispatcher<Bench> _keyway = Containers.WithKeyway().Get<Dispatcher<Bench>>();
    private readonly Mediator.Mediator _mediator = Containers.WithMediator().Get<Mediator.Mediator>();
    private readonly MediatR.IMediator _mediatR = Containers.WithMediatR().Get<MediatR.IMediator>();

    [Benchmark(Baseline = true, OperationsPerInvoke = Calls)]
    public async ValueTask<int> MediatorClass()
    {
        int sum = 0;
        for (int i = 0; i < Calls; i++)
        {
            await foreach (Reply reply in _mediator.CreateStream(_feed))
            {
                sum += reply.Value;
            }
        }

        return sum;
    }

    [Benchmark(OperationsPerInvoke = Calls)]
    public async ValueTask<int> Keyway()
    {
        int sum = 0;
        for (int i = 0; i < Calls; i++)
        {
            await foreach (Reply reply in _keyway.SendAsync(Bench.Feeds.Handle, _feed))
            {
                sum += reply.Value;
            }
        }

        return sum;
    }

    [Benchmark(OperationsPerInvoke = Calls)]
    public async ValueTask<int> MediatR()
    {
        int sum = 0;
        for (int i = 0; i < Calls; i++)
        {
            await foreach (Reply reply in _mediatR.CreateStream(_feed))
            {
                sum += reply.Value;
            }
        }

        return sum;
    }
}
