namespace Keyway.Generator.Tests;

/// <summary>The generated method that registers an assembly's subscribers.</summary>
public sealed class SubscriberRegistrationTests
{
    private const string Using = "using Microsoft.Extensions.DependencyInjection;\n";

    private static readonly Build Contracts = Build
        .Of(
            """
            [Schema] public sealed partial class Shop;
            [Path<Shop>("a"), Events] public interface IPlaced { void Placed(List<object> log); }
            [Path<Shop>("b"), Events] public interface IPaid { void Paid(List<object> log); }
            public abstract class Logging : IPlaced { public void Placed(List<object> log) => log.Add(this); }
            """
        )
        .AssertClean();

    // Both assemblies are seen from the host, which is Assembly3, with their internals.
    private static readonly Build Mail = Module(
        """
        internal sealed class Mailer : Logging, IPaid { public void Paid(List<object> log) => log.Add(this); }
        public sealed class Archive : Logging;
        """,
        Contracts
    );

    private static readonly Build Stock = Module(
        """
        internal sealed class Picker(string shelf) : Logging { public override string ToString() => shelf; }
        """,
        Contracts,
        Mail
    );

    [Theory]
    [InlineData("services.AddAssembly1Subscribers();", "Archive Mailer")]
    [InlineData("services.AddAssembly1Subscribers().AddAssembly1Subscribers();", "Archive Mailer")]
    [InlineData("services.AddScoped<IPlaced, Mailer>().AddAssembly1Subscribers();", "Mailer Archive")]
    [InlineData("services.AddAssembly1Subscribers().AddSingleton<IPlaced, Mailer>();", "Mailer Archive")]
    [InlineData("services.AddAssembly1Subscribers().AddSingleton<IPlaced>(new Mailer());", "Mailer Archive")]
    [InlineData(
        "services.AddAssembly1Subscribers().AddScoped<IPlaced>(scope => scope.GetRequiredService<Mailer>());",
        "Mailer Archive"
    )]
    [InlineData(
        "services.AddAssembly2Subscribers().AddAssembly1Subscribers().AddScoped<IPlaced>(_ => new Picker(\"Shelf\"));",
        "Shelf Archive Mailer"
    )]
    [InlineData(
        "services.AddAssembly2Subscribers().AddAssembly1Subscribers();",
        "Archive Mailer InvalidOperationException"
    )]
    public async Task Each_class_runs_once_after_those_that_are_registered_by_hand(string setUp, string expected)
    {
        const string Raise = """
            try { await shop.SendAsync(Shop.A.Placed, log); } catch (Exception error) { log.Add(error.GetType().Name); }
            return string.Join(' ', log);
            """;

        Assert.Equal(expected, await Host("", setUp, Raise).RunAsync());
    }

    [Theory]
    [InlineData("services.AddAssembly1Subscribers();", 2)]
    [InlineData("services.AddAssembly1Subscribers(ServiceLifetime.Singleton);", 1)]
    [InlineData("services.AddAssembly1Subscribers(ServiceLifetime.Transient);", 4)]
    [InlineData("services.AddAssembly1Subscribers().AddSingleton<Mailer>();", 1)]
    [InlineData("services.AddSingleton<Mailer>().AddAssembly1Subscribers();", 1)]
    public async Task A_class_has_one_lifetime_for_all_its_interfaces(string setUp, int instances)
    {
        const string RaiseInTwoScopes = """
            for (int i = 0; i < 2; i++)
            {
                using var scope = root.CreateScope();
                await scope.ServiceProvider.GetRequiredService<IEventPublisher>().PublishAsync(log);
            }
            return (log.OfType<Mailer>().Count(), log.OfType<Mailer>().Distinct().Count());
            """;

        Assert.Equal((4, instances), await Host("", setUp, RaiseInTwoScopes).RunAsync());
    }

    [Fact]
    public async Task Only_classes_that_can_stand_alone_are_registered()
    {
        const string Classes = """
            partial class Split : Logging;
            partial class Split : IPlaced;
            static class Outer { internal sealed class Nested : Logging; private sealed class Hidden : Logging; }
            [Obsolete("Old.", DiagnosticId = "OLD1")] sealed class Old : Logging;
            [Obsolete("Gone.", error: true)] sealed class Gone : Logging;
            sealed record @event : IPlaced { public void Placed(List<object> log) => log.Add("record"); }
            file sealed class Local : Logging;
            sealed class Generic<T> : Logging;
            struct Value : IPlaced { public void Placed(List<object> log) => log.Add(this); }
            sealed class Decorator(IPlaced inner) : IPlaced { public void Placed(List<object> log) => inner.Placed(log); }
            sealed class Fan(IEnumerable<IPlaced> all) : IPlaced { public void Placed(List<object> log) => all.First().Placed(log); }
            """;

        Build host = Host(
            Classes,
            "services.AddAssembly3Subscribers();",
            "await shop.SendAsync(Shop.A.Placed, log); return string.Join(' ', log);"
        );

        Assert.Equal("record Old Outer+Nested Split", await host.RunAsync());
    }

    [Fact]
    public async Task A_method_of_the_same_name_that_the_user_wrote_still_wins()
    {
        const string Own = """
            using Mine;
            namespace Mine { static class Module { public static string AddAssembly1Subscribers(this IServiceCollection _) => "mine"; } }
            """;

        Assert.Equal("mine", await Host(Own, "", "return services.AddAssembly1Subscribers();").RunAsync());
    }

    [Fact]
    public async Task A_path_class_that_subscribes_keeps_the_schemas_lifetime()
    {
        Build build = Build.Program(
            Using
                + """
                [Schema] public sealed partial class S;
                [Path<S>, Events] public interface IEvents { void Ticked(); }
                [Path<S>] public sealed class Clock : IEvents { int _ticks; void IEvents.Ticked() => _ticks++; public int Read() => _ticks; }
                """,
            """
            var s = new ServiceCollection().AddAssembly0Subscribers().AddS(s => s.DefaultLifetime = ServiceLifetime.Singleton)
                .BuildServiceProvider().GetRequiredService<Dispatcher<S>>();
            await s.SendAsync(S.Ticked);
            return await s.SendAsync(S.Read);
            """
        );

        Assert.Equal(1, await build.RunAsync());
    }

    private static Build Module(string classes, params Build[] references) =>
        Build
            .Of($"[assembly: System.Runtime.CompilerServices.InternalsVisibleTo(\"Assembly3\")]\n{classes}", references)
            .AssertClean();

    private static Build Host(string declarations, string setUp, string statements) =>
        Build.Program(
            Using + declarations,
            $$"""
            var services = new ServiceCollection().AddShop();
            {{setUp}}
            var root = services.BuildServiceProvider(new ServiceProviderOptions { ValidateOnBuild = true, ValidateScopes = true });
            var shop = root.GetRequiredService<Dispatcher<Shop>>();
            List<object> log = [];
            {{statements}}
            """,
            Contracts,
            Mail,
            Stock
        );
}
