using BenchmarkDotNet.Attributes;

namespace Keyway.Benchmarks;

/// <summary>Messages whose type is not known at the call site, each of another action.</summary>
public class AnyMessage
{
    private const int Calls = 997;

    private readonly Message<Bench>[] _messages = Filler.Messages();
    private readonly object[] _requests = Filler.Requests();
    private readonly Dispatcher<Bench> _keyway = Containers.WithKeyway().Get<Dispatcher<Bench>>();
    private readonly Mediator.Mediator _mediator = Containers.WithMediator().Get<Mediator.Mediator>();
    private readonly MediatR.IMediator _mediatR = Containers.WithMediatR().Get<MediatR.IMediator>();

    [Benchmark(Baseline = true, OperationsPerInvoke = Calls)]
    public async ValueTask<int> MediatorClass()
    {
        int sum = 0;
        for (int i = 0; i < Calls; i++)
        {
            sum += ((Reply)(await _mediator.Send(_requests[i]))!).Value;
        }

        return sum;
    }

    [Benchmark(OperationsPerInvoke = Calls)]
    public async ValueTask<int> Keyway()
    {
        int sum = 0;
        for (int i = 0; i < Calls; i++)
        {
            sum += ((Reply)(await _keyway.SendAsync(_messages[i]))!).Value;
        }

        return sum;
    }

    [Benchmark(OperationsPerInvoke = Calls)]
    public async ValueTask<int> MediatR()
    {
        int sum = 0;
        for (int i = 0; i < Calls; i++)
        {
            sum += ((Reply)(await _mediatR.Send(_requests[i]))!).Value;
        }

        return sum;
    }
}
