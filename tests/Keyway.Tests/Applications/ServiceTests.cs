using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Scenarios;

namespace Keyway.Tests;

public sealed class ServiceTests : OfficeTests
{
    [Fact]
    public async Task A_handler_lives_in_its_callers_scope_and_is_built_when_first_needed()
    {
        await using ServiceProvider root = Container();
        await using (AsyncServiceScope scope = root.CreateAsyncScope())
        {
            Assert.Equal("sent a", await In(scope.ServiceProvider).SendAsync(Office.Mail.Send, "a"));
            Assert.Equal("", Journal.ToString());
            Assert.Same(
                scope.ServiceProvider.GetRequiredService<Session>(),
                await In(scope.ServiceProvider).SendAsync(Office.Desk.Session)
            );
            await In(scope.ServiceProvider).SendAsync(Office.Desk.Twice, 1);
        }

        Assert.Equal("desk disposed", Journal.ToString());
    }

    [Fact]
    public async Task Outside_a_scope_each_call_gets_its_own()
    {
        await using ServiceProvider root = Container();
        Assert.NotSame(await In(root).SendAsync(Office.Desk.Session), await In(root).SendAsync(Office.Desk.Session));
        await Assert.ThrowsAsync<FailureException<int>>(async () => await In(root).SendAsync(Office.Desk.Twice, 100));
        Assert.Equal("desk disposed desk disposed desk disposed", Journal.ToString());
    }

    [Fact]
    public async Task A_DbContext_just_works()
    {
        await using var connection = new SqliteConnection("Data Source=:memory:");
        await connection.OpenAsync();
        await using ServiceProvider root = new ServiceCollection()
            .AddDbContext<NoteContext>(options => options.UseSqlite(connection))
            .AddNotebook()
            .BuildServiceProvider(validateScopes: true);
        var notebook = root.GetRequiredService<Dispatcher<Notebook>>();
        Assert.Equal(
            (1, 2),
            (await notebook.SendAsync(Notebook.Add, "a"), await notebook.SendAsync(Notebook.Add, "b"))
        );
    }

    [Fact]
    public async Task A_constructor_that_throws_fails_only_its_own_actions()
    {
        await using ServiceProvider root = Container(then: services => services.AddSingleton<Broken>());
        await Assert.ThrowsAsync<NotSupportedException>(async () => await In(root).SendAsync(Office.Broken.Run));
        Assert.Equal(2, await In(root).SendAsync(Office.Desk.Twice, 1));
        await Assert.ThrowsAsync<NotSupportedException>(async () => await In(root).SendAsync(Office.Broken.Run));
    }

    [Theory]
    [InlineData(ServiceLifetime.Singleton, "desk")]
    [InlineData(ServiceLifetime.Scoped, "desk desk")]
    [InlineData(ServiceLifetime.Transient, "desk desk desk desk")]
    public async Task A_path_type_may_have_its_own_lifetime(ServiceLifetime lifetime, string built)
    {
        IServiceCollection services = new ServiceCollection().AddSingleton(Journal).AddSingleton<Session>();
        services.Add(new(typeof(Desk), typeof(Desk), lifetime));
        await using ServiceProvider root = services
            .AddOffice(new() { Mail = Implementation.From(_ => new Post(), lifetime) })
            .BuildServiceProvider(validateScopes: true);
        for (int i = 0; i < 2; i++)
        {
            await using AsyncServiceScope scope = root.CreateAsyncScope();
            await In(scope.ServiceProvider).SendAsync(Office.Desk.Twice, 1);
            await In(scope.ServiceProvider).SendAsync(Office.Desk.Twice, 1);
        }

        Assert.Equal(built, Journal.ToString());
    }

    [Fact]
    public async Task Two_modules_each_register_a_schema()
    {
        await using ServiceProvider root = Container(then: services =>
            services.AddNamed(new() { NamedMethods = Implementation.Of<NamedMethods>() })
        );
        Assert.Equal(
            "SENT A",
            await root.GetRequiredService<Dispatcher<Named>>()
                .SendAsync(Named.MethodA, await In(root).SendAsync(Office.Mail.Send, "a"))
        );
    }

    [Fact]
    public async Task Registering_a_schema_again_keeps_its_middleware()
    {
        await using ServiceProvider root = Container(
            office => office.Use(new Noting(Journal, "first")),
            services =>
                services.AddOffice(new() { Mail = Implementation.Of(new Post("again ")) }, office =>
                    office.Use(new Noting(Journal, "second"))
                )
        );
        Assert.Equal("again a", await In(root).SendAsync(Office.Mail.Send, "a"));
        Assert.Equal("first(a) second(a) /second /first", Journal.ToString());
    }

    [Fact]
    public async Task One_line_replaces_a_path_with_a_fake()
    {
        await using ServiceProvider root = Container(then: services =>
            services.AddSingleton<IMail>(new Post("faked "))
        );
        Assert.Equal("faked a", await In(root).SendAsync(Office.Mail.Send, "a"));

        OfficeHandlers table = Table();
        table.Mail = new Post("faked ");
        Assert.Equal("faked a", await table.ToDispatcher().SendAsync(Office.Mail.Send, "a"));
    }

    [Fact]
    public async Task A_partial_dispatcher_gives_the_rest_to_its_fallback()
    {
        Fallback<Office> fallback = (message, _) =>
        {
            Journal.Add(message.ToString()!);
            return default;
        };
        Action<DispatcherBuilder<Office>> some = office =>
            office
                .Handle<IMail>(Implementation.Of(new Post()))
                .Handle(Office.Desk.Twice, (number, _, _) => new(-number));
        await using ServiceProvider root = new ServiceCollection()
            .AddPartialDispatcher(fallback, some)
            .BuildServiceProvider();
        foreach (Dispatcher<Office> office in new[] { Dispatcher.CreatePartial(fallback, some), In(root) })
        {
            Assert.Equal(
                ("sent a", -1),
                (await office.SendAsync(Office.Mail.Send, "a"), await office.SendAsync(Office.Desk.Twice, 1))
            );
            await office.SendAsync(Office.News.Posted, "b");
            var error = await Assert.ThrowsAsync<InvalidOperationException>(async () =>
                await office.SendAsync(Office.Desk.Session)
            );
            Assert.Equal("desk.session returns Session, but the fallback gave null.", error.Message);
        }

        Assert.Equal("news.posted(b) desk.session() news.posted(b) desk.session()", Journal.ToString());
    }

    [Fact]
    public async Task Another_dispatcher_is_a_fallback()
    {
        Dispatcher<Office> office = Dispatcher.CreatePartial<Office>(Table().ToDispatcher().SendAsync);
        Assert.Equal(4, await office.SendAsync(Office.Desk.Twice, 2));
        Assert.Equal([1, 2], await office.SendAsync(Office.Desk.Count, 2).ToListAsync());
    }

    [Fact]
    public async Task A_function_gets_the_services_of_the_calls_scope()
    {
        await using ServiceProvider root = Container(office => office.Handle(Office.Broken.Run, (_, services, _) =>
            {
                Journal.Add($"{services.GetRequiredService<Session>().IsDisposed}");
                return ValueTask.CompletedTask;
            }));
        await In(root).SendAsync(Office.Broken.Run);
        Assert.Equal("False disposed", Journal.ToString());
    }

    [Fact]
    public void A_set_up_that_cannot_work_is_refused_at_once()
    {
        Assert.Contains(
            "no container",
            Assert
                .Throws<InvalidOperationException>(() => Table().ToDispatcher(office => office.Use<Passing>()))
                .Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "no path \"dsk\"",
            Assert.Throws<ArgumentException>(() => Table().ToDispatcher(office => office.ForPath("dsk"))).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "Post is no path type",
            Assert
                .Throws<ArgumentException>(() =>
                    Table().ToDispatcher(office => office.Handle(Implementation.Of(new Post())))
                )
                .Message,
            StringComparison.Ordinal
        );
    }
}

[Schema]
public sealed partial class Notebook;

public sealed record Note(int Id, string Text);

public sealed class NoteContext(DbContextOptions<NoteContext> options) : DbContext(options)
{
    public DbSet<Note> Notes => Set<Note>();
}

[Path<Notebook>]
public sealed class Notes(NoteContext context)
{
    public async Task<int> Add(string text)
    {
        await context.Database.EnsureCreatedAsync();
        context.Notes.Add(new(0, text));
        await context.SaveChangesAsync();
        return await context.Notes.CountAsync();
    }
}
