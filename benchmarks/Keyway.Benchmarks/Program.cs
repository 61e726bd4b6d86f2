using System.Reflection;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Keyway.Benchmarks;

Type[] suites =
[
    .. new[] { typeof(CallAmong10).Assembly, typeof(CallAmong1000).Assembly, typeof(Interleaved).Assembly }
        .SelectMany(assembly => assembly.GetExportedTypes())
        .Where(type => !type.IsAbstract && type.GetMethods().Any(method => method.IsDefined(typeof(BenchmarkAttribute)))),
];

switch (args)
{
    case ["ratios", .. var names]:
        foreach (Type suite in suites.Where(suite => names.Length == 0 || names.Any(name => suite.Name.Contains(name, StringComparison.OrdinalIgnoreCase))))
        {
            await Interleaved.RunAsync(suite);
        }

        break;
    case ["build"]:
        BuildTime.Run();
        break;
    default:
        // In process, because building a program for each suite would compile the 1,000 actions again each time.
        BenchmarkSwitcher.FromTypes(suites).Run(args, DefaultConfig.Instance.AddJob(Job.Default.WithToolchain(InProcessEmitToolchain.Instance)).AddDiagnoser(MemoryDiagnoser.Default));
        break;
}
