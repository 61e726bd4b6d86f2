using System.Reflection;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Keyway.Benchmarks;

switch (args)
{
    case ["ratios", .. var names]:
        foreach (
            Type suite in Suites()
                .Where(suite =>
                    names.Length == 0
                    || names.Any(name => suite.Name.Contains(name, StringComparison.OrdinalIgnoreCase))
                )
        )
        {
            await Interleaved.RunAsync(suite);
        }

        break;
    case ["build"]:
        BuildTime.Run();
        break;
    case ["import"]:
        ImportTime.Run();
        break;
    case ["rpc-memory"]:
        await JsonRpcBenchmarks.ShowMemoryAsync();
        break;
    case ["nats-workers"]:
        await NatsBenchmarks.ShowScalingAsync();
        break;
    case ["nats-durable", .. var scenarios]:
        await DurableBenchmark.RunAsync(scenarios);
        break;
    case ["http", .. var scenarios]:
        await HttpLoad.RunAsync(scenarios);
        break;
    case ["http-memory"]:
        await HttpMemory.RunAsync();
        break;
    case ["http-serve", var candidate]:
        await HttpMemory.ServeAsync(candidate);
        break;
    case ["http-download", var site, var megabytes]:
        await HttpMemory.DownloadWithKeywayAsync(site, megabytes);
        break;
    case ["start-up"]:
        StartUp.Run();
        break;
    case ["first-call", var library, var size]:
        StartUp.RunOnce(library, size);
        break;
    default:
        RunBenchmarkDotNet(args);
        break;
}

// In process, because building a program for each suite would compile the 1,000 actions again each time.
static void RunBenchmarkDotNet(string[] args) =>
    BenchmarkSwitcher
        .FromTypes(Suites())
        .Run(
            args,
            DefaultConfig
                .Instance.AddJob(Job.Default.WithToolchain(InProcessEmitToolchain.Instance))
                .AddDiagnoser(MemoryDiagnoser.Default)
        );

static Type[] Suites() =>
    [
        .. new[] { typeof(CallAmong10), typeof(CallAmong1000), typeof(ScopePerCall), typeof(Interleaved) }
            .SelectMany(type => type.Assembly.GetExportedTypes())
            .Where(type =>
                !type.IsAbstract && type.GetMethods().Any(method => method.IsDefined(typeof(BenchmarkAttribute)))
            ),
    ];
