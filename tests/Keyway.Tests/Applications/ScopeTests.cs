using System.Text;
using Autofac;
using Keyway.Transports;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Tests;

public sealed class ScopeTests : OfficeTests
{
    public static TheoryData<ContainerKind> Kinds => [.. Enum.GetValues<ContainerKind>()];

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task A_dispatcher_in_a_singleton_opens_a_scope_for_each_call(ContainerKind kind)
    {
        IServiceProvider root = Services().Build(kind);

        // The singleton is first asked for in a scope, which must leave no trace in it.
        Worker worker;
        await using (AsyncServiceScope scope = root.CreateAsyncScope())
        {
            worker = scope.ServiceProvider.GetRequiredService<Worker>();
        }

        Session first = await worker.Class.SendAsync(Office.Desk.Session);
        Session second = await worker.Interface.SendAsync(Office.Desk.Session);
        await worker.Publisher.PublishAsync("a");

        Assert.NotSame(first, second);
        Assert.Equal("desk disposed desk disposed a disposed", Journal.ToString());
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task A_dispatcher_and_a_publisher_in_a_scope_stay_in_that_scope(ContainerKind kind)
    {
        await using AsyncServiceScope scope = Services().Build(kind).CreateAsyncScope();
        var session = scope.ServiceProvider.GetRequiredService<Session>();

        Assert.Same(session, await In(scope.ServiceProvider).SendAsync(Office.Desk.Session));
        await scope.ServiceProvider.GetRequiredService<IEventPublisher>().PublishAsync("a");

        Assert.Equal("desk a", Journal.ToString());
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task A_served_dispatcher_opens_a_scope_for_each_call(ContainerKind kind)
    {
        var gate = new Gate<Office>(In(Services().Build(kind)), "test");

        await gate.ServeAsync("desk.twice", Encoding.UTF8.GetBytes("1"), new CallerInfo());
        await gate.ServeAsync("desk.twice", Encoding.UTF8.GetBytes("2"), new CallerInfo());

        Assert.Equal("desk disposed desk disposed", Journal.ToString());
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task With_a_scope_per_call_parallel_calls_share_nothing(ContainerKind kind)
    {
        await using AsyncServiceScope scope = Services().Build(kind).CreateAsyncScope();
        var own = scope.ServiceProvider.GetRequiredService<Session>();
        Dispatcher<Office> apart = In(scope.ServiceProvider).WithScopePerCall();

        Session[] sessions = await Task.WhenAll(
            Enumerable.Range(0, 4).Select(_ => Task.Run(async () => await apart.SendAsync(Office.Desk.Session)))
        );

        Assert.Equal(4, sessions.Distinct().Count(session => session.IsDisposed));
        Assert.False(own.IsDisposed);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task A_scope_per_call_can_be_had_after_the_dispatchers_own_scope_is_disposed(ContainerKind kind)
    {
        Dispatcher<Office> office;
        await using (AsyncServiceScope scope = Services().Build(kind).CreateAsyncScope())
        {
            office = In(scope.ServiceProvider);
        }

        Assert.Equal([1, 2], await office.WithScopePerCall().SendAsync(Office.Desk.Count, 2).ToListAsync());
        await office.WithScopePerCall().PublishAsync("a");

        Assert.Equal("desk disposed a disposed", Journal.ToString());
    }

    [Fact]
    public async Task A_scope_per_call_serves_a_shared_middleware_around_a_singleton()
    {
        await using ServiceProvider root = Container(
            office =>
                office.Use(Office.Mail.Send, call =>
                    call.NextAsync($"{call.Services.GetRequiredService<Session>().IsDisposed}", call.CancellationToken)
                ),
            services => services.AddSingleton<IMail>(new Post())
        );

        Assert.Equal("sent False", await In(root).WithScopePerCall().SendAsync(Office.Mail.Send, ""));
        Assert.Equal("disposed", Journal.ToString());
    }

    [Fact]
    public async Task A_scope_per_call_and_headers_go_together_in_either_order()
    {
        await using ServiceProvider root = Container(office => office.Handle(Office.Mail.Send, (_, services, _) =>
            {
                services.GetRequiredService<Session>();
                return new(string.Concat(CallerInfo.Current.Headers.Values.Order()));
            }));
        await using AsyncServiceScope scope = root.CreateAsyncScope();
        Dispatcher<Office> office = In(scope.ServiceProvider)
            .WithHeader("a", "1")
            .WithScopePerCall()
            .WithHeader("b", "2");

        Assert.Equal("12", await office.SendAsync(Office.Mail.Send, ""));
        Assert.Equal("disposed", Journal.ToString());
    }

    [Fact]
    public async Task Without_a_container_a_scope_per_call_changes_nothing() =>
        Assert.Equal(4, await Table().ToDispatcher().WithScopePerCall().SendAsync(Office.Desk.Twice, 2));

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task A_singleton_handler_is_built_once(ContainerKind kind)
    {
        IServiceProvider root = Services().AddSingleton<Session>().AddSingleton<Desk>().Build(kind);

        await In(root).SendAsync(Office.Desk.Twice, 1);
        await In(root).SendAsync(Office.Desk.Twice, 1);

        Assert.Equal("desk", Journal.ToString());
    }

    [Fact]
    public async Task A_scoped_handler_that_only_the_container_knows_of_is_not_taken_for_a_singleton()
    {
        IServiceProvider root = Services()
            .AddSingleton<Desk>()
            .BuildAutofac(autofac => autofac.RegisterType<Desk>().InstancePerLifetimeScope());

        Assert.NotSame(await In(root).SendAsync(Office.Desk.Session), await In(root).SendAsync(Office.Desk.Session));
    }

    [Fact]
    public async Task A_scoped_subscriber_that_only_the_container_knows_of_is_not_taken_for_a_singleton()
    {
        List<Session> sessions = [];
        IServiceProvider root = Services()
            .AddSingleton<IAlarms>(new Subscriber(_ => Task.CompletedTask))
            .BuildAutofac(autofac =>
                autofac
                    .Register<Session, IAlarms>(session => new Subscriber(async _ => sessions.Add(session)))
                    .InstancePerLifetimeScope()
            );

        await In(root).SendAsync(Office.News.Raised);
        await In(root).SendAsync(Office.News.Raised);

        Assert.Equal(2, sessions.Distinct().Count());
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task A_handler_for_an_events_interface_replaces_the_subscribers(ContainerKind kind)
    {
        IServiceCollection services = Services(office =>
            office.Handle<INews>(Implementation.From(_ => new Subscriber(async _ => Journal.Add("fake"))))
        );

        await In(services.Build(kind)).SendAsync(Office.News.Posted, "a");

        Assert.Equal("fake", Journal.ToString());
    }

    private IServiceCollection Services(Action<DispatcherBuilder<Office>>? configure = null)
    {
        return new ServiceCollection()
            .AddSingleton(Journal)
            .AddScoped<Session>()
            .AddSingleton<Worker>()
            .AddScoped<INews>(services =>
            {
                services.GetRequiredService<Session>();
                return new Subscriber(async text => Journal.Add(text));
            })
            .AddOffice(new() { Mail = Implementation.Of(new Post()) }, configure);
    }

    public sealed record Worker(Dispatcher<Office> Class, IDispatcher<Office> Interface, IEventPublisher Publisher);
}
