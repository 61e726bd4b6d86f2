using System.Diagnostics;
using System.Reflection;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Tests;

public sealed class MiddlewareTests : OfficeTests
{
    [Fact]
    public async Task It_runs_in_declared_order_for_a_schema_a_path_or_an_action()
    {
        Dispatcher<Office> office = Table()
            .ToDispatcher(builder =>
            {
                builder.ForPath("desk").Use(new Noting(Journal, "path"));
                builder.Use(new Noting(Journal, "all"));
                builder.For(Office.Desk.Twice).Use(new Noting(Journal, "one"));
            });
        await office.SendAsync(Office.Desk.Twice, 1);
        await office.SendAsync(new OfficeMessage.Mail.Send("a"));
        Assert.Equal("path(1) all(1) one(1) /one /all /path all(a) /all", Journal.ToString());
    }

    [Fact]
    public async Task It_sees_metadata_and_attributes()
    {
        Assert.Equal(
            ["path", "method"],
            Office.Desk.Twice.Attributes.OfType<AuditedAttribute>().Select(audited => audited.Level)
        );
        Assert.Equal(
            [("closed", null), ("too_big", typeof(int))],
            Office.Desk.Twice.Failures.Select(failure => (failure.Code, failure.DetailsType))
        );
        Assert.Equal(
            (true, false, typeof(int)),
            (Office.News.Posted.IsEvent, Office.Desk.Count.IsEvent, Office.Desk.Count.ItemType)
        );

        Dispatcher<Office> office = Table()
            .ToDispatcher(builder =>
                builder
                    .Where(action => action.Attributes.OfType<AuditedAttribute>().Any())
                    .Use(new Noting(Journal, "audit"))
            );
        await office.SendAsync(Office.Mail.Send, "a");
        await office.SendAsync(Office.Desk.Twice, 1);
        Assert.Equal("audit(1) /audit", Journal.ToString());
    }

    [Fact]
    public async Task It_can_stop_a_call_before_its_handler_is_built()
    {
        await using ServiceProvider root = Container(office =>
            office.Use(Office.Desk.Twice, call => call.Content == 0 ? new(-1) : call.NextAsync())
        );
        Assert.Equal(-1, await In(root).SendAsync(Office.Desk.Twice, 0));
        Assert.Equal("", Journal.ToString());
    }

    [Fact]
    public async Task It_can_catch_an_exception_and_retry_with_other_content()
    {
        Dispatcher<Office> office = Table()
            .ToDispatcher(builder => builder.Use(Office.Desk.Twice, async call =>
                {
                    try
                    {
                        return await call.NextAsync();
                    }
                    catch (FailureException<int> failure)
                    {
                        return await call.NextAsync(failure.Details / 100, call.CancellationToken);
                    }
                }));
        Assert.Equal(6, await office.SendAsync(Office.Desk.Twice, 300));
    }

    [Fact]
    public async Task The_container_builds_it_in_the_calls_scope()
    {
        await using ServiceProvider root = Container(office => office.Use<Noting>().Use(new SessionCheck()));
        Assert.NotNull(await In(root).SendAsync(Office.Desk.Session));
        Assert.Equal("scoped(None { }) desk /scoped disposed", Journal.ToString());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_synchronous_call_through_three_allocates_nothing(bool inContainer)
    {
        await using ServiceProvider root = Container(builder => builder.Use<Passing>().Use<Passing>().Use<Passing>());
        await using AsyncServiceScope scope = root.CreateAsyncScope();
        Dispatcher<Office> office = inContainer
            ? In(scope.ServiceProvider)
            : Table().ToDispatcher(builder => builder.Use(new Passing()).Use(new Passing()).Use(new Passing()));
        long least = long.MaxValue;

        // The container compiles its factories in the background, and allocates until it has.
        for (int round = 0; round < 500 && least > 0; round++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            ValueTask<int> result = office.SendAsync(Office.Desk.Twice, 21);
            least = Math.Min(least, GC.GetAllocatedBytesForCurrentThread() - before);
            Assert.Equal(42, await result);
            await Task.Delay(round < 2 ? 0 : 20);
        }

        Assert.Equal(0, least);
    }

    [Fact]
    public async Task A_stack_trace_holds_the_users_frames_and_few_of_ours()
    {
        await using ServiceProvider root = Container(builder => builder.Use<Passing>().Use(new Passing()));
        await using AsyncServiceScope scope = root.CreateAsyncScope();
        Assert.Equal(0, await OurFrames(Table().ToDispatcher()));
        Assert.Equal(0, await OurFrames(In(scope.ServiceProvider)));

        // The runtime cannot hide the frames of async methods, such as the one that closes a call's own scope.
        Assert.InRange(await OurFrames(In(root)), 0, 3);

        static async Task<int> OurFrames(Dispatcher<Office> office)
        {
            var error = await Assert.ThrowsAsync<FailureException<int>>(async () =>
                await office.SendAsync((Message<Office>)new OfficeMessage.Desk.Twice(100))
            );
            Assert.StartsWith("at Keyway.Tests.Desk.Twice", error.StackTrace!.Trim(), StringComparison.Ordinal);
            return System.Text.RegularExpressions.Regex.Count(
                error.StackTrace,
                @"at Keyway\.(?!Tests\.(Desk|Passing|MiddlewareTests)\.)"
            );
        }
    }

    [Fact]
    public void Step_Into_passes_over_every_frame_between_a_call_and_its_handler()
    {
        StackFrame[] frames = [];
        OfficeHandlers table = Table();
        table.Mail = new Probe(() => frames = new StackTrace().GetFrames());
        Assert.True(
            table
                .ToDispatcher(builder => builder.Use(new Passing()))
                .SendAsync(new OfficeMessage.Mail.Send("a"))
                .AsTask()
                .IsCompletedSuccessfully
        );

        Type[] between =
        [
            .. frames
                .Select(frame => frame.GetMethod()!.DeclaringType!)
                .SkipWhile(type => type != typeof(Probe))
                .Skip(1)
                .TakeWhile(type => type != GetType()),
        ];
        Assert.Contains(Office.Mail.Send.GetType(), between);
        Assert.All(between.Where(type => type != typeof(Passing)), type =>
            Assert.NotNull(type.GetCustomAttribute<DebuggerNonUserCodeAttribute>(inherit: false))
        );
    }

    private sealed class Probe(Action look) : IMail
    {
        public string Send(string text)
        {
            look();
            return text;
        }
    }

    private sealed class SessionCheck : IActionMiddleware
    {
        public async ValueTask<TResult> InvokeAsync<TContent, TResult>(Call<TContent, TResult> call)
        {
            TResult result = await call.NextAsync();
            Assert.Same(call.Services.GetRequiredService<Session>(), result as Session);
            return result;
        }
    }
}
