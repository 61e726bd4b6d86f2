using System.Runtime.CompilerServices;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Benchmarks;

[Schema]
internal sealed partial class Bench;

internal sealed record Query(int Id) : Mediator.IRequest<Reply>, MediatR.IRequest<Reply>;

internal sealed record Reply(int Value)
{
    public static readonly Reply One = new(1);
    public static readonly Task<Reply> OneTask = Task.FromResult(One);
}

// Each handler does nothing and is never inlined, so a ratio shows all that a library adds to one real call.
[Path<Bench>("queries")]
internal sealed class Queries
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public ValueTask<Reply> Get(Query query, CancellationToken cancellationToken) => new(Reply.One);
}

internal sealed class MediatorQueries : Mediator.IRequestHandler<Query, Reply>
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public ValueTask<Reply> Handle(Query request, CancellationToken cancellationToken) => new(Reply.One);
}

internal sealed class MediatRQueries : MediatR.IRequestHandler<Query, Reply>
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public Task<Reply> Handle(Query request, CancellationToken cancellationToken) => Reply.OneTask;
}

internal static class Peers
{
    public static IServiceCollection WithMediator() => new ServiceCollection().AddMediator(options =>
    {
        options.ServiceLifetime = ServiceLifetime.Singleton;
        options.GenerateTypesAsInternal = true;
    });

    public static IServiceCollection WithMediatR()
    {
        var scanned = new ServiceCollection().AddMediatR(options => options.RegisterServicesFromAssemblyContaining<Query>());

        // MediatR registers handlers as transient; they get the lifetime that the others have.
        IServiceCollection services = new ServiceCollection();
        foreach (ServiceDescriptor service in scanned)
        {
            services.Add(service.ImplementationType is { } type ? new(service.ServiceType, type, ServiceLifetime.Singleton) : service);
        }

        return services;
    }
}
