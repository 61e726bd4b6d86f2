namespace Keyway.Tests;

[Schema]
public sealed partial class Farm;

[Schema]
public sealed partial class Market;

public interface IFact;

public abstract record AnimalFact(string Name) : IFact;

public sealed record Born(string Name) : AnimalFact(Name);

public sealed record Sold(string Name) : AnimalFact(Name);

public readonly record struct Rain(int Millimetres);

[Path<Farm>("animals")]
[Events]
public interface IAnimalEvents
{
    Task Changed(AnimalFact fact, CancellationToken cancellation) => Task.CompletedTask;

    Task Born(Born fact) => Task.CompletedTask;
}

[Path<Farm>("diary")]
[Events]
public interface IDiaryEvents
{
    void Noted(IFact fact) { }

    void Rained(Rain? rain) { }

    void Closed() { }
}

[Path<Farm>("vet")]
public static class Vet
{
    public static void Call(string reason) => throw new NotSupportedException(reason);
}

[Path<Market>]
[Events]
public interface IMarketEvents
{
    void Offered(Sold fact);
}

/// <summary>Subscribes to all events of the farm and the market, and tells a function of each.</summary>
public sealed class Farmer(Action<string> note) : IAnimalEvents, IDiaryEvents, IMarketEvents
{
    public async Task Changed(AnimalFact fact, CancellationToken cancellation)
    {
        await Task.Yield();
        cancellation.ThrowIfCancellationRequested();
        note($"changed({fact.Name})");
    }

    public Task Born(Born fact)
    {
        note("born");
        return Task.CompletedTask;
    }

    public void Noted(IFact fact) => note("noted");

    public void Rained(Rain? rain) => note($"rained({rain?.Millimetres})");

    public void Closed() => note("closed");

    public void Offered(Sold fact) => note("offered");
}
