using BenchmarkDotNet.Attributes;

namespace Keyway.Benchmarks;

/// <summary>A call to a singleton handler from the container.</summary>
public class Singleton
{
    private const int Calls = 1000;

    private readonly Query _query = new(1);
    private readonly Dispatcher<Bench> _keyway = Containers.WithKeyway().Get<Dispatcher<Bench>>();
    private readonly Mediator.Mediator _mediator = Containers.WithMediator().Get<Mediator.Mediator>();
    private readonly MediatR.IMediator _mediatR = Containers.WithMediatR().Get<MediatR.IMediator>();

    [Benchmark(Baseline = true, OperationsPerInvoke = Calls)]
    public async ValueTask<int> MediatorClass()
    {
        int sum = 0;
        for (int i = 0; i < Calls; i++)
        {
            sum += (await _mediator.Send(_query)).Value;
        }

        return sum;
    }

    [Benchmark(OperationsPerInvoke = Calls)]
    public async ValueTask<int> Keyway()
    {
        int sum = 0;
        for (int i = 0; i < Calls; i++)
        {
            sum += (await _keyway.SendAsync(Bench.Queries.Get, _query)).Value;
        }

        return sum;
    }

    [Benchmark(OperationsPerInvoke = Calls)]
    public async ValueTask<int> MediatR()
    {
        int sum = 0;
        for (int i = 0; i < Calls; i++)
        {
            sum += (await _mediatR.Send(_query)).Value;
        }

        return sum;
    }
}
