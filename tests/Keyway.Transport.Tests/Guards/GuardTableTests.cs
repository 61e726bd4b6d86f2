using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Transport.Tests.Guards;

/// <summary>Crosses each place of a guard with each way in and each kind of caller.</summary>
public sealed class GuardTableTests
{
    private static readonly ServerSetUp CastleSetUp = new(CastleStaff.AddTo);
    private static readonly ServerSetUp AdminTowerSetUp = new(services => services.AddAdminTower());
    private static readonly ServerSetUp LocalTowerSetUp = new(services => services.AddLocalTower());

    [Theory]
    [MemberData(nameof(Entrances.All), MemberType = typeof(Entrances))]
    public async Task A_handler_runs_for_exactly_the_callers_that_its_guards_allow(string way)
    {
        await AssertTableAsync<Castle>(way, CastleSetUp, GuardTable.OfCastle);
        await AssertTableAsync<AdminTower>(way, AdminTowerSetUp, GuardTable.OfAdminTower);
    }

    [Theory]
    [MemberData(nameof(Entrances.ApartFromNats), MemberType = typeof(Entrances))]
    public Task No_handler_of_an_in_process_schema_runs(string way) =>
        AssertTableAsync<LocalTower>(way, LocalTowerSetUp, GuardTable.OfLocalTower);

    [Fact]
    public async Task A_NATS_worker_of_an_in_process_schema_does_not_start()
    {
        Needs.Program("nats-server");

        var error = await Assert.ThrowsAsync<InvalidOperationException>(() =>
            Entrances.OpenAsync<LocalTower>("NATS queue", LocalTowerSetUp)
        );

        Assert.Contains("nothing to serve", error.Message, StringComparison.Ordinal);
    }

    // This also shows that no row of the table is turned away for a slip in its name or its JSON.
    [Fact]
    public async Task In_process_every_call_of_the_table_runs_and_the_table_leaves_out_no_action()
    {
        await AssertAllRunAsync<Castle>(CastleSetUp, GuardTable.OfCastle);
        await AssertAllRunAsync<AdminTower>(AdminTowerSetUp, GuardTable.OfAdminTower);
        await AssertAllRunAsync<LocalTower>(LocalTowerSetUp, GuardTable.OfLocalTower);
    }

    private static async Task AssertTableAsync<TSchema>(string way, ServerSetUp setUp, GuardRow[] rows)
        where TSchema : ISchema<TSchema>
    {
        await using Entrance entrance = await Entrances.OpenAsync<TSchema>(way, setUp);
        await entrance.AssertAudiencesAsync(rows);
    }

    private static async Task AssertAllRunAsync<TSchema>(ServerSetUp setUp, GuardRow[] rows)
        where TSchema : ISchema<TSchema>
    {
        var visits = new Visits();
        IServiceCollection services = new ServiceCollection().AddSingleton(visits);
        setUp.AddServices(services);
        await using ServiceProvider container = services.BuildServiceProvider();
        var dispatcher = container.GetRequiredService<Dispatcher<TSchema>>();

        foreach (GuardRow row in rows)
        {
            visits.Clear();
            await dispatcher.SendJsonAsync(row.Call.ToMessage());
            Assert.True(visits.Notes.Length == 1, $"{row.Call} did not run once.");
        }

        IEnumerable<string> actions = SchemaInfo.Of<TSchema>().Actions.Select(action => action.Name);
        Assert.Empty(actions.Except(rows.Select(row => row.Call.Name)));
    }
}
