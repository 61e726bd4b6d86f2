using System.Globalization;

namespace Keyway.Benchmarks;

/// <summary>Times the first call in a new process, where nothing has been loaded or compiled.</summary>
internal static class StartUp
{
    private const int Rounds = 15;

    private static readonly string[] Libraries = ["Mediator", "Keyway", "MediatR"];

    public static void Run()
    {
        foreach (string size in (string[])["10", "1000"])
        {
            double[][][] rounds =
            [
                .. Enumerable
                    .Range(0, Rounds)
                    .Select(_ => Libraries.Select(library => Measure(library, size)).ToArray()),
            ];
            Console.WriteLine($"\n{size + " actions", -14}{"ms", 8}{"ratio", 8}{"KB", 8}");
            foreach (var (i, library) in Libraries.Index())
            {
                Console.WriteLine(
                    $"  {library, -12}{Median(round => round[i][0] * 1000), 8:F1}{Median(round => round[i][0] / round[0][0]), 8:F2}{Median(round => round[i][1] / 1024), 8:F0}"
                );
            }

            double Median(Func<double[][], double> value) => Interleaved.Quantile(rounds.Select(value), 0.5);
        }
    }

    /// <summary>Runs in the new process.</summary>
    public static void RunOnce(string library, string size)
    {
        long before = GC.GetTotalAllocatedBytes(precise: true);
        double seconds = Shell.Seconds(
            size == "10" ? () => FirstCallAmong10.Run(library) : () => FirstCallAmong1000.Run(library)
        );
        long allocated = GC.GetTotalAllocatedBytes(precise: true) - before;
        Console.Write(string.Create(CultureInfo.InvariantCulture, $"{seconds} {allocated}"));
    }

    private static double[] Measure(string library, string size) =>
        [
            .. Shell
                .Run(".", Environment.ProcessPath!, "first-call", library, size)
                .Split(' ')
                .Select(number => double.Parse(number, CultureInfo.InvariantCulture)),
        ];
}
