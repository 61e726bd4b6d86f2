namespace Keyway.Benchmarks;

/// <summary>
/// From an empty service collection to the first result. Each library is in a method of its own, so only its code is
/// loaded.
/// </summary>
public abstract class FirstCall
{
    public static int Run(string library) =>
        library switch
        {
            "Keyway" => Keyway(),
            "Mediator" => Mediator(),
            _ => MediatR(),
        };

    private static int Keyway() =>
        Containers
            .WithKeyway()
            .Get<Dispatcher<Bench>>()
            .SendAsync(Bench.Queries.Get, new Query(1))
            .AsTask()
            .Result.Value;

    private static int Mediator() =>
        Containers.WithMediator().Get<Mediator.Mediator>().Send(new Query(1)).AsTask().Result.Value;

    private static int MediatR() => Containers.WithMediatR().Get<MediatR.IMediator>().Send(new Query(1)).Result.Value;
}
