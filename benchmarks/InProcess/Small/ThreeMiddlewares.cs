using BenchmarkDotNet.Attributes;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Benchmarks;

/// <summary>A call through three singleton middlewares of different classes, which only pass it on.</summary>
public class ThreeMiddlewares
{
    private const int Calls = 1000;

    private readonly Query _query = new(1);
    private readonly HandStep<Query, Reply> _chain = HandChain.Of(
        new Queries(),
        new HandPass<byte>(),
        new HandPass<int>(),
        new HandPass<long>()
    );
    private readonly Dispatcher<Bench> _keyway = Containers
        .WithKeyway(bench => bench.Use<Pass<byte>>().Use<Pass<int>>().Use<Pass<long>>())
        .Get<Dispatcher<Bench>>();
    private readonly Mediator.Mediator _mediator = Containers
        .WithMediator()
        .AddSingleton<Mediator.IPipelineBehavior<Query, Reply>, PassMediator<byte, Query, Reply>>()
        .AddSingleton<Mediator.IPipelineBehavior<Query, Reply>, PassMediator<int, Query, Reply>>()
        .AddSingleton<Mediator.IPipelineBehavior<Query, Reply>, PassMediator<long, Query, Reply>>()
        .Get<Mediator.Mediator>();
    private readonly MediatR.IMediator _mediatR = Containers
        .WithMediatR()
        .AddSingleton<MediatR.IPipelineBehavior<Query, Reply>, PassMediatR<byte>>()
        .AddSingleton<MediatR.IPipelineBehavior<Query, Reply>, PassMediatR<int>>()
        .AddSingleton<MediatR.IPipelineBehavior<Query, Reply>, PassMediatR<long>>()
        .Get<MediatR.IMediator>();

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

    /// <summary>
    /// The floor for middleware that is chosen at run time: no route to find, no telemetry, and no stall on the result.
    /// </summary>
    [Benchmark(OperationsPerInvoke = Calls)]
    public async ValueTask<int> ChainByHand()
    {
        int sum = 0;
        for (int i = 0; i < Calls; i++)
        {
            ValueTask<Reply> reply = new HandCall<Query, Reply>(_chain, _query, null, default).NextAsync();
            sum += (reply.IsCompletedSuccessfully ? reply.Result : await reply).Value;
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

// A value type as TTag gives each its own code, as three real middlewares would have.
internal sealed class Pass<TTag> : IActionMiddleware
{
    public ValueTask<TResult> InvokeAsync<TContent, TResult>(Call<TContent, TResult> call) => call.NextAsync();
}

internal sealed class PassMediator<TTag, TMessage, TResponse> : Mediator.IPipelineBehavior<TMessage, TResponse>
    where TMessage : Mediator.IMessage
{
    public ValueTask<TResponse> Handle(
        TMessage message,
        Mediator.MessageHandlerDelegate<TMessage, TResponse> next,
        CancellationToken cancellationToken
    ) => next(message, cancellationToken);
}

internal sealed class PassMediatR<TTag> : MediatR.IPipelineBehavior<Query, Reply>
{
    public Task<Reply> Handle(
        Query request,
        MediatR.RequestHandlerDelegate<Reply> next,
        CancellationToken cancellationToken
    ) => next(cancellationToken);
}
