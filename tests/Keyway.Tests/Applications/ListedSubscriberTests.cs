using Autofac;
using Keyway.CompilerServices;
using Keyway.Transports;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;
using static Keyway.Tests.BrokenSubscriberTests;

namespace Keyway.Tests;

/// <summary>Subscribers that are registered as an assembly's generated method does it.</summary>
public sealed class ListedSubscriberTests
{
    private readonly Journal _journal = new();

    [Theory]
    [MemberData(nameof(KindsAndLifetimes), MemberType = typeof(BrokenSubscriberTests))]
    public async Task Each_runs_once_in_any_container_and_a_broken_one_stops_no_other(
        ContainerKind kind,
        ServiceLifetime lifetime
    )
    {
        IServiceCollection services = Listing(lifetime, typeof(Fused), typeof(Counter), typeof(Named))
            .AddSingleton<IBell>(_ => new Named(_journal, "by hand"));
        var tower = services.Build(kind).GetRequiredService<Dispatcher<Tower>>();

        await Assert.ThrowsAnyAsync<Exception>(async () => await tower.SendAsync(Tower.Rung));
        await Assert.ThrowsAnyAsync<Exception>(async () => await tower.SendAsync(Tower.Rung));

        int secondCount = lifetime == ServiceLifetime.Singleton ? 2 : 1;
        Assert.Equal($"by hand 1 by hand {secondCount}", _journal.ToString());
    }

    [Fact]
    public async Task One_that_Scrutor_decorates_runs_once()
    {
        IServiceCollection services = Listing(ServiceLifetime.Scoped, typeof(Counter))
            .AddScoped<IBell, Counter>()
            .Decorate<IBell, Bracketing>();

        Assert.Equal("( 1 )", await RingAsync(services.Build()));
    }

    [Fact]
    public async Task One_that_Autofac_decorates_runs_once()
    {
        IServiceProvider root = Listing(ServiceLifetime.Scoped, typeof(Counter))
            .AddScoped<IBell, Counter>()
            .BuildAutofac(autofac => autofac.RegisterDecorator<Bracketing, IBell>());

        Assert.Equal("( 1 )", await RingAsync(root));
    }

    [Fact]
    public async Task One_that_a_decorator_takes_by_its_service_key_runs_once()
    {
        IServiceCollection services = Listing(ServiceLifetime.Scoped, typeof(Counter))
            .AddKeyedScoped<IBell, Counter>("inner")
            .AddScoped<IBell>(scope => new Bracketing(scope.GetRequiredKeyedService<IBell>("inner"), _journal));

        Assert.Equal("( 1 )", await RingAsync(services.Build()));
    }

    [Fact]
    public async Task One_with_a_service_key_still_runs_if_nothing_can_wrap_it()
    {
        IServiceCollection services = Listing(ServiceLifetime.Scoped, typeof(Counter))
            .AddKeyedScoped<IBell, Counter>("spare");

        Assert.Equal("1", await RingAsync(services.Build()));
    }

    [Fact]
    public async Task One_that_is_also_registered_in_Autofacs_own_way_runs_once()
    {
        IServiceProvider root = Listing(ServiceLifetime.Singleton, typeof(Counter))
            .BuildAutofac(autofac => autofac.RegisterType<Counter>().As<IBell>());

        Assert.Equal("1", await RingAsync(root));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_guard_on_one_refuses_a_call_from_outside_before_any_runs(bool isAnotherBroken)
    {
        IServiceCollection services = Listing(ServiceLifetime.Singleton, typeof(Counter), typeof(Guarded));
        if (isAnotherBroken)
        {
            services.AddScoped<IBell, Fused>();
        }

        await using ServiceProvider root = services.Build();
        var gate = new Gate<Tower>(root.GetRequiredService<Dispatcher<Tower>>(), "test", logger: NullLogger.Instance);

        CallReply first = await gate.ServeAsync("rung", default, new CallerInfo());
        CallReply second = await gate.ServeAsync("rung", default, new CallerInfo());

        Assert.Equal((CallReplyKind.Error, CallReplyKind.Error, ""), (first.Kind, second.Kind, _journal.ToString()));
    }

    [Fact]
    public async Task Singletons_are_called_with_no_allocation()
    {
        await using ServiceProvider root = Listing(ServiceLifetime.Singleton, typeof(Fused)).Build();
        var fuse = root.GetRequiredService<Fuse>();
        fuse.IsBlown = false;
        var tower = root.GetRequiredService<Dispatcher<Tower>>();
        await tower.SendAsync(Tower.Rung);
        await tower.SendAsync(Tower.Rung);

        long before = GC.GetAllocatedBytesForCurrentThread();
        await tower.SendAsync(Tower.Rung);

        Assert.Equal((0, 3), (GC.GetAllocatedBytesForCurrentThread() - before, fuse.Rings));
    }

    private async Task<string> RingAsync(IServiceProvider root)
    {
        await root.GetRequiredService<Dispatcher<Tower>>().SendAsync(Tower.Rung);
        return _journal.ToString();
    }

    private IServiceCollection Listing(ServiceLifetime lifetime, params Type[] classes)
    {
        IServiceCollection services = new ServiceCollection()
            .AddSingleton(_journal)
            .AddSingleton(new Fuse())
            .AddTower();
        foreach (Type subscriber in classes)
        {
            GeneratedCode.AddSubscriber(services, subscriber, [typeof(IBell)], lifetime);
        }

        return services;
    }

    public sealed class Bracketing(IBell inner, Journal journal) : IBell
    {
        public void Rung()
        {
            journal.Add("(");
            inner.Rung();
            journal.Add(")");
        }
    }

#pragma warning disable KW0402
    public sealed class Guarded(Journal journal) : IBell
    {
        [InProcess]
        public void Rung() => journal.Add("guarded");
    }
}
