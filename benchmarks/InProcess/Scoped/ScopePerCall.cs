using BenchmarkDotNet.Attributes;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Benchmarks;

/// <summary>
/// What a web request does: open a scope, get the dispatcher, call a scoped handler, close the scope.
/// </summary>
public class ScopePerCall
{
    private const int Calls = 1000;

    private readonly Query _query = new(1);
    private readonly IServiceScopeFactory _keyway = Containers.WithKeyway().Get<IServiceScopeFactory>();
    private readonly IServiceScopeFactory _mediator = Containers.WithMediator().Get<IServiceScopeFactory>();
    private readonly IServiceScopeFactory _mediatR = Containers.WithMediatR().Get<IServiceScopeFactory>();

    [Benchmark(Baseline = true, OperationsPerInvoke = Calls)]
    public async ValueTask<int> MediatorClass()
    {
        int sum = 0;
        for (int i = 0; i < Calls; i++)
        {
            using IServiceScope scope = _mediator.CreateScope();
            sum += (await scope.ServiceProvider.GetRequiredService<Mediator.Mediator>().Send(_query)).Value;
        }

        return sum;
    }

    [Benchmark(OperationsPerInvoke = Calls)]
    public async ValueTask<int> Keyway()
    {
        int sum = 0;
        for (int i = 0; i < Calls; i++)
        {
            using IServiceScope scope = _keyway.CreateScope();
            sum += (
                await scope.ServiceProvider.GetRequiredService<Dispatcher<Bench>>().SendAsync(Bench.Queries.Get, _query)
            ).Value;
        }

        return sum;
    }

    [Benchmark(OperationsPerInvoke = Calls)]
    public async ValueTask<int> MediatR()
    {
        int sum = 0;
        for (int i = 0; i < Calls; i++)
        {
            using IServiceScope scope = _mediatR.CreateScope();
            sum += (await scope.ServiceProvider.GetRequiredService<MediatR.IMediator>().Send(_query)).Value;
        }

        return sum;
    }
}
