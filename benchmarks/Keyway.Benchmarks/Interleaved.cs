using System.Diagnostics;
using System.Reflection;
using System.Runtime;
using BenchmarkDotNet.Attributes;

namespace Keyway.Benchmarks;

/// <summary>
/// Runs the benchmarks of a suite in short turns. BenchmarkDotNet finishes one before it starts the next, so on a
/// shared machine its ratios also measure the neighbours; a ratio within one round does not.
/// </summary>
internal static class Interleaved
{
    private const int Rounds = 101;

    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(15);
    private static readonly TimeSpan WarmUp = TimeSpan.FromMilliseconds(250);

    public static async Task RunAsync(Type suiteType)
    {
        object suite = Activator.CreateInstance(suiteType)!;
        await InvokeMarkedAsync<GlobalSetupAttribute>(suite);
        Candidate[] candidates =
        [
            .. suiteType
                .GetMethods()
                .Where(method => method.IsDefined(typeof(BenchmarkAttribute)))
                .Select(method => new Candidate(suite, method)),
        ];
        Candidate baseline = candidates.Single(candidate => candidate.Attribute.Baseline);
        foreach (Candidate candidate in candidates)
        {
            if (await candidate.Run() != await baseline.Run())
            {
                throw new InvalidOperationException(
                    $"{candidate.Name} and {baseline.Name} give different results, so they do different work."
                );
            }

            // Until the JIT has nothing left to optimize, which takes long when the benchmark keeps every core busy.
            for (
                long compiled = -1, turns = 0;
                (compiled != JitInfo.GetCompiledMethodCount() || turns < 3) && turns < 40;
                turns++
            )
            {
                compiled = JitInfo.GetCompiledMethodCount();
                await candidate.MeasureAsync(WarmUp);
                await Task.Delay(WarmUp / 2);
            }
        }

        for (int round = 0; round < Rounds; round++)
        {
            foreach (Candidate candidate in round % 2 == 0 ? candidates : candidates.Reverse())
            {
                candidate.Samples.Add(await candidate.MeasureAsync(Turn));
            }
        }

        Console.WriteLine($"\n{suiteType.Name, -28}{"ns", 10}{"ratio", 8}{"quartiles", 16}{"bytes", 9}");
        foreach (Candidate candidate in candidates)
        {
            double[] ratios =
            [
                .. candidate.Samples.Zip(baseline.Samples, (own, floor) => own.Nanoseconds / floor.Nanoseconds),
            ];
            Console.WriteLine(
                $"  {candidate.Name, -26}{Quantile(candidate.Samples.Select(sample => sample.Nanoseconds), 0.5), 10:F2}{Quantile(ratios, 0.5), 8:F2}"
                    + $"{$"{Quantile(ratios, 0.25):F2}-{Quantile(ratios, 0.75):F2}", 16}{Quantile(candidate.Samples.Select(sample => sample.Bytes), 0.5), 9:F0}"
            );
        }

        await InvokeMarkedAsync<GlobalCleanupAttribute>(suite);
    }

    public static double Quantile(IEnumerable<double> values, double share)
    {
        double[] sorted = [.. values.Order()];
        return sorted[(int)Math.Round(share * (sorted.Length - 1))];
    }

    private static Task InvokeMarkedAsync<TAttribute>(object suite) =>
        suite
            .GetType()
            .GetMethods()
            .SingleOrDefault(method => method.IsDefined(typeof(TAttribute)))
            ?.Invoke(suite, null) as Task
        ?? Task.CompletedTask;

    private sealed class Candidate(object suite, MethodInfo method)
    {
        public string Name => method.Name;

        public BenchmarkAttribute Attribute { get; } = method.GetCustomAttribute<BenchmarkAttribute>()!;

        /// <summary>Does the work and returns a checksum of it.</summary>
        public Func<ValueTask<int>> Run { get; } = method.CreateDelegate<Func<ValueTask<int>>>(suite);

        public List<(double Nanoseconds, double Bytes)> Samples { get; } = [];

        public async Task<(double Nanoseconds, double Bytes)> MeasureAsync(TimeSpan duration)
        {
            long operations = 0;
            long allocated = GC.GetTotalAllocatedBytes(precise: true);
            long start = Stopwatch.GetTimestamp();
            TimeSpan elapsed;
            do
            {
                await Run();
                operations += Attribute.OperationsPerInvoke;
            } while ((elapsed = Stopwatch.GetElapsedTime(start)) < duration);
            return (
                elapsed.TotalNanoseconds / operations,
                (double)(GC.GetTotalAllocatedBytes(precise: true) - allocated) / operations
            );
        }
    }
}
