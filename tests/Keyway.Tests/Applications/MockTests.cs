using System.Reflection;
using Microsoft.Extensions.DependencyInjection;
using Moq;
using NSubstitute;

namespace Keyway.Tests;

// A mocking library takes the ValueTask of a call that only describes another call.
#pragma warning disable CA2012

public sealed class MockTests : OfficeTests
{
    [Fact]
    public async Task Moq_stands_in_for_the_dispatcher()
    {
        var office = new Mock<IDispatcher<Office>>();
        office.Setup(d => d.WithHeader("tenant", "t")).Returns(office.Object);
        office.Setup(d => d.SendAsync(Office.Desk.Twice, 4)).ReturnsAsync(2);
        office.Setup(d => d.SendAsync(Office.Desk.Count, 2)).Returns(AsyncEnumerable.Range(7, 2));

        await ReportAsync(office.Object);

        office.Verify(d => d.SendAsync(Office.News.Posted, "7 8", It.IsAny<CancellationToken>()), Times.Once);
        office.Verify(d => d.SendAsync(Office.News.Raised), Times.Once);
        office.Verify(d => d.SendAsync(Office.Broken.Run), Times.Never);
        office.Verify(d => d.PublishAsync("done"), Times.Once);
    }

    [Fact]
    public async Task NSubstitute_stands_in_for_the_dispatcher()
    {
        var office = Substitute.For<IDispatcher<Office>>();
        office.WithHeader("tenant", "t").Returns(office);
        office.SendAsync(Office.Desk.Twice, 4).Returns(2);
        office.SendAsync(Office.Desk.Count, 2).Returns(AsyncEnumerable.Range(7, 2));

        await ReportAsync(office);

        await office.Received(1).SendAsync(Office.News.Posted, "7 8", Arg.Any<CancellationToken>());
        await office.Received(1).SendAsync(Office.News.Raised);
        await office.DidNotReceive().SendAsync(Office.Broken.Run);
        await office.Received(1).PublishAsync("done");
    }

    [Fact]
    public async Task A_mock_can_fail_an_action_that_returns_nothing()
    {
        var moq = new Mock<IDispatcher<Office>>();
        moq.Setup(d => d.SendAsync(Office.News.Posted, It.IsAny<string>())).ThrowsAsync(new FormatException());
        var substitute = Substitute.For<IDispatcher<Office>>();
        substitute
            .SendAsync(Office.News.Posted, Arg.Any<string>())
            .Returns(ValueTask.FromException(new FormatException()));

        await Assert.ThrowsAsync<FormatException>(async () => await moq.Object.SendAsync(Office.News.Posted, "a"));
        await Assert.ThrowsAsync<FormatException>(async () => await substitute.SendAsync(Office.News.Posted, "a"));
    }

    [Fact]
    public async Task The_interface_from_a_container_makes_every_kind_of_call_in_its_scope()
    {
        await using ServiceProvider root = Container(then: services =>
        {
            var subscriber = new Subscriber(async text => Journal.Add(text));
            services.AddSingleton<INews>(subscriber).AddSingleton<IAlarms>(subscriber);
        });
        await using AsyncServiceScope scope = root.CreateAsyncScope();
        var office = scope.ServiceProvider.GetRequiredService<IDispatcher<Office>>();
        var session = scope.ServiceProvider.GetRequiredService<Session>();

        await ReportAsync(office);
        await office.SendAsync(new OfficeMessage.News.Posted("message"));

        Assert.Equal("desk 1 2 3 4 5 6 7 8 alarm done message", Journal.ToString());
        Assert.Same(session, await office.SendAsync(Office.Desk.Session));
        Assert.Same(session, await office.WithCaller(new CallerInfo()).SendAsync(new OfficeMessage.Desk.Session()));
        Assert.Same(session, await office.SendAsync((Message<Office>)new OfficeMessage.Desk.Session()));
        Assert.NotSame(session, await office.WithScopePerCall().SendAsync(Office.Desk.Session));
        Assert.Equal([1], await office.SendAsync(new OfficeMessage.Desk.Count(1)).ToListAsync());
        Assert.Single(await office.SendAsync(Office.Desk.Later).ToArrayAsync());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_mock_in_the_container_wins_whenever_it_is_registered(bool isFirst)
    {
        var mock = Substitute.For<IDispatcher<Farm>>();
        IServiceCollection services = isFirst
            ? new ServiceCollection().AddSingleton(mock).AddFarm()
            : new ServiceCollection().AddFarm().AddSingleton(mock);

        using ServiceProvider root = services.Build();

        Assert.Same(mock, root.GetRequiredService<IDispatcher<Farm>>());
    }

    [Fact]
    public async Task A_partial_dispatcher_is_registered_as_the_interface_too()
    {
        await using ServiceProvider root = new ServiceCollection()
            .AddPartialDispatcher<Office>((_, _) => new(5))
            .Build();

        Assert.Equal(5, await root.GetRequiredService<IDispatcher<Office>>().SendAsync(Office.Desk.Twice, 1));
    }

    [Fact]
    public void The_interface_has_every_method_of_the_class()
    {
        const BindingFlags Own = BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly;
        MethodInfo[] ofInterface = [.. typeof(IDispatcher<>).GetMethods(), .. typeof(IEventPublisher).GetMethods()];

        Assert.Equal(typeof(Dispatcher<>).GetMethods(Own).Select(Spell).Order(), ofInterface.Select(Spell).Order());

        static string Spell(MethodInfo method) =>
            $"{method.Name}({string.Join(", ", method.GetParameters().AsEnumerable())})";
    }

    /// <summary>The code under test. It makes calls with a result, with a stream and with no result.</summary>
    private static async Task ReportAsync(IDispatcher<Office> office)
    {
        int count = await office.WithHeader("tenant", "t").SendAsync(Office.Desk.Twice, 4);
        int[] numbers = await office.SendAsync(Office.Desk.Count, count).ToArrayAsync();
        await office.SendAsync(Office.News.Posted, string.Join(' ', numbers));
        await office.SendAsync(Office.News.Raised);
        await office.PublishAsync("done");
    }
}
