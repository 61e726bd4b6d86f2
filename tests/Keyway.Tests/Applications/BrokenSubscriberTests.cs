using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Keyway.Tests;

public sealed class BrokenSubscriberTests
{
    private readonly Journal _journal = new();
    private readonly Fuse _fuse = new();

    public static MatrixTheoryData<ContainerKind, ServiceLifetime> KindsAndLifetimes =>
        new(Enum.GetValues<ContainerKind>(), Enum.GetValues<ServiceLifetime>());

    [Theory]
    [MemberData(nameof(KindsAndLifetimes))]
    public async Task It_stops_no_other_however_they_are_registered(ContainerKind kind, ServiceLifetime lifetime)
    {
        IServiceCollection services = Services()
            .Add([new ServiceDescriptor(typeof(IBell), typeof(Counter), lifetime)])
            .Add([new ServiceDescriptor(typeof(IBell), typeof(Fused), lifetime)])
            .Add([new ServiceDescriptor(typeof(IBell), _ => new Named(_journal, "factory"), lifetime)])
            .AddSingleton<IBell>(new Named(_journal, "instance"))
            .Add([new ServiceDescriptor(typeof(IBell), _ => new Named(_journal, "last"), lifetime)]);

        Exception? error = await RingAsync(services.Build(kind));

        Assert.Same(_fuse.Error, error);
        Assert.Equal("1 factory instance last", _journal.ToString());
    }

    [Fact]
    public async Task A_missing_dependency_is_one_failure_among_the_others()
    {
        IServiceCollection services = Services()
            .AddScoped<IBell, Named>()
            .AddScoped<IBell>(_ => throw new FormatException())
            .AddScoped<IBell, Throwing>()
            .AddScoped<IBell, Counter>();

        var error = Assert.IsType<AggregateException>(await RingAsync(services.BuildServiceProvider()));

        Assert.Equal(
            [typeof(InvalidOperationException), typeof(FormatException), typeof(TimeoutException)],
            error.InnerExceptions.Select(inner => inner.GetType())
        );
        Assert.StartsWith("3 subscribers of rung failed.", error.Message, StringComparison.Ordinal);
        Assert.Equal("1", _journal.ToString());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_singleton_stays_one_instance_while_its_neighbour_breaks_and_recovers(bool isBrokenAtFirst)
    {
        await using ServiceProvider root = Services().AddSingleton<IBell, Counter>().AddScoped<IBell, Fused>().Build();

        _fuse.IsBlown = isBrokenAtFirst;
        for (int i = 0; i < 4; i++)
        {
            Assert.Equal(_fuse.IsBlown, await RingAsync(root) is not null);
            _fuse.IsBlown = !_fuse.IsBlown;
        }

        Assert.Equal("1 2 3 4", _journal.ToString());
    }

    [Fact]
    public async Task A_singleton_that_could_not_be_built_is_tried_again_at_the_next_event()
    {
        await using ServiceProvider root = Services()
            .AddSingleton<IBell, Fused>()
            .AddSingleton<IBell, Counter>()
            .Build();

        Assert.Same(_fuse.Error, await RingAsync(root));
        _fuse.IsBlown = false;
        Assert.Null(await RingAsync(root));

        Assert.Equal(("1 2", 1), (_journal.ToString(), _fuse.Rings));
    }

    [Theory]
    [InlineData(ServiceLifetime.Scoped, "1 2 disposed(2) disposed 1 2 disposed(2) disposed")]
    [InlineData(ServiceLifetime.Transient, "1 1 disposed(1) disposed(1) disposed 1 1 disposed(1) disposed(1) disposed")]
    public async Task The_others_keep_their_lifetime_and_are_disposed_before_their_dependencies(
        ServiceLifetime lifetime,
        string expected
    )
    {
        await using ServiceProvider root = Services()
            .AddScoped<Session>()
            .AddScoped<IBell, Fused>()
            .Add([new ServiceDescriptor(typeof(IBell), typeof(DisposableCounter), lifetime)])
            .AddSingleton<IBell>(new Named(new Journal(), "last"))
            .Build();

        await using (AsyncServiceScope scope = root.CreateAsyncScope())
        {
            await RingAsync(scope.ServiceProvider);
            await RingAsync(scope.ServiceProvider);
        }

        using (IServiceScope scope = root.CreateScope())
        {
            await RingAsync(scope.ServiceProvider);
            await RingAsync(scope.ServiceProvider);
        }

        Assert.Equal(expected, _journal.ToString());
    }

    [Fact]
    public async Task A_broken_subscriber_that_only_the_container_knows_of_is_reported_too()
    {
        IServiceProvider root = Services()
            .AddScoped<IBell, Counter>()
            .BuildAutofac(autofac => Autofac.RegistrationExtensions.RegisterType<Fused>(autofac).As<IBell>());

        Exception? error = await RingAsync(root);

        Assert.Same(_fuse.Error, error?.GetBaseException());
        Assert.Equal("1", _journal.ToString());
    }

    [Fact]
    public async Task A_disposed_scope_runs_no_subscriber()
    {
        await using ServiceProvider root = Services()
            .AddSingleton<IBell>(new Named(_journal, "instance"))
            .AddScoped<IBell, Counter>()
            .Build();
        Dispatcher<Tower> tower;
        using (IServiceScope scope = root.CreateScope())
        {
            tower = scope.ServiceProvider.GetRequiredService<Dispatcher<Tower>>();
        }

        await Assert.ThrowsAsync<ObjectDisposedException>(async () => await tower.SendAsync(Tower.Rung));
        Assert.Equal("", _journal.ToString());
    }

    private IServiceCollection Services() =>
        new ServiceCollection().AddSingleton(_journal).AddSingleton(_fuse).AddTower();

    private static async Task<Exception?> RingAsync(IServiceProvider services) =>
        await Record.ExceptionAsync(async () =>
            await services.GetRequiredService<Dispatcher<Tower>>().SendAsync(Tower.Rung)
        );

    public sealed class Fuse
    {
        public Exception Error { get; } = new NotSupportedException("Cannot be built.");

        public bool IsBlown { get; set; } = true;

        public int Rings { get; set; }
    }

    public sealed class Fused(Fuse fuse) : IBell
    {
        private readonly Fuse _fuse = fuse.IsBlown ? throw fuse.Error : fuse;

        public void Rung() => _fuse.Rings++;
    }

    public sealed class Counter(Journal journal) : IBell
    {
        private int _count;

        public void Rung() => journal.Add($"{++_count}");
    }

    public sealed class DisposableCounter(Journal journal, Session session) : IBell, IDisposable
    {
        private int _count;

        public void Rung() => journal.Add($"{++_count}");

        public void Dispose() => journal.Add(session.IsDisposed ? "too late" : $"disposed({_count})");
    }

    public sealed class Named(Journal journal, string name) : IBell
    {
        public void Rung() => journal.Add(name);
    }

    public sealed class Throwing : IBell
    {
        public void Rung() => throw new TimeoutException();
    }
}

[Schema]
public sealed partial class Tower;

[Path<Tower>]
[Events]
public interface IBell
{
    void Rung();
}
