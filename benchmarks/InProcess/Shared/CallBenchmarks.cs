using BenchmarkDotNet.Attributes;

namespace Keyway.Benchmarks;

/// <summary>One awaited call whose action is known at the call site.</summary>
public abstract class CallBenchmarks
{
    private const int Calls = 1000;

    private readonly Query _query = new(1);
    private readonly Queries _queries = new();
    private readonly Dispatcher<Bench> _keyway = Filler.Table(new Queries()).ToDispatcher();
    private readonly Mediator.Mediator _mediator = Containers.WithMediator().Get<Mediator.Mediator>();
    private readonly Mediator.IMediator _mediatorInterface = Containers.WithMediator().Get<Mediator.IMediator>();
    private readonly MediatR.IMediator _mediatR = Containers.WithMediatR().Get<MediatR.IMediator>();

    [Benchmark(Baseline = true, OperationsPerInvoke = Calls)]
    public async ValueTask<int> Direct()
    {
        int sum = 0;
        for (int i = 0; i < Calls; i++)
        {
            sum += (await _queries.Get(_query, default)).Value;
        }

        return sum;
    }

    /// <summary>
    /// The floor: the direct call with the stall of copying a ValueTask removed by hand, as Keyway removes it.
    /// </summary>
    [Benchmark(OperationsPerInvoke = Calls)]
    public async ValueTask<int> DirectWithoutStall()
    {
        int sum = 0;
        for (int i = 0; i < Calls; i++)
        {
            ValueTask<Reply> reply = _queries.Get(_query, default);
            sum += (reply.IsCompletedSuccessfully ? reply.Result : await reply).Value;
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
    public async ValueTask<int> MediatorInterface()
    {
        int sum = 0;
        for (int i = 0; i < Calls; i++)
        {
            sum += (await _mediatorInterface.Send(_query)).Value;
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
