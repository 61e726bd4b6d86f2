namespace Keyway.Benchmarks;

/// <summary>
/// Imports GitHub's REST description with the packed tool and with NSwag, and builds what ours wrote. It needs npm, to
/// fetch the description.
/// </summary>
internal static class ImportTime
{
    private const int Rounds = 5;
    private const string Description = "node_modules/@octokit/openapi/generated/api.github.com.json";

    public static void Run()
    {
        DirectoryInfo root = Directory.CreateTempSubdirectory("keyway-import-time");
        string folder = root.FullName,
            app = root.CreateSubdirectory("App").FullName,
            output = Path.Combine(app, "GitHub");
        Shell.Run(folder, "npm", "install", "--prefix", ".", "--no-audit", "--no-fund", "@octokit/openapi@23.0.2");
        Shell.Run(Shell.Checkout, "dotnet", "pack", "src/Keyway", "-o", Path.Combine(folder, "feed"));
        Shell.Run(Shell.Checkout, "dotnet", "pack", "src/Keyway.Tool", "-o", Path.Combine(folder, "feed"));
        Shell.Run(folder, "dotnet", "tool", "install", "Keyway.Tool", "--source", "feed", "--tool-path", "tools");
        Shell.Run(
            folder,
            "dotnet",
            "tool",
            "install",
            "NSwag.ConsoleCore",
            "--version",
            "14.8.0",
            "--tool-path",
            "tools"
        );

        // The first round warms the file cache.
        List<(double Own, double Peer)> rounds = [];
        string summary = "";
        for (int round = -1; round < Rounds; round++)
        {
            Directory.CreateDirectory(output).Delete(recursive: true);
            double own = Shell.Seconds(() =>
                summary = Shell.Run(
                    folder,
                    Path.Combine(folder, "tools/keyway"),
                    "import",
                    Description,
                    "--output",
                    output
                )
            );
            double peer = Shell.Seconds(() =>
                Shell.Run(
                    folder,
                    Path.Combine(folder, "tools/nswag"),
                    "openapi2csclient",
                    "/input:" + Description,
                    "/output:NSwag.cs"
                )
            );
            rounds.AddRange(round < 0 ? [] : [(own, peer)]);
        }

        Console.WriteLine(summary.TrimEnd());
        Console.WriteLine(
            $"NSwag  {Interleaved.Quantile(rounds.Select(round => round.Peer), 0.5), 6:F2} s{File.ReadLines(Path.Combine(folder, "NSwag.cs")).Count(), 10:N0} lines"
        );
        Console.WriteLine(
            $"Keyway {Interleaved.Quantile(rounds.Select(round => round.Own), 0.5), 6:F2} s{Directory.EnumerateFiles(output, "*.cs", SearchOption.AllDirectories).SelectMany(File.ReadLines).Count(), 10:N0} lines"
        );
        Console.WriteLine($"Ratio  {Interleaved.Quantile(rounds.Select(round => round.Own / round.Peer), 0.5), 6:F2}");

        Shell.CreateProject(app, """<PackageReference Include="Keyway" Version="*" />""");
        Console.WriteLine($"Build  {Build(app), 6:F2} s");
        Shell.Run(
            folder,
            Path.Combine(folder, "tools/keyway"),
            "import",
            Description,
            "--output",
            output,
            "--json-context"
        );
        Console.WriteLine($"Build  {Build(app), 6:F2} s with --json-context");
        root.Delete(recursive: true);
    }

    private static double Build(string app) =>
        Shell.Seconds(() => Shell.Run(app, "dotnet", "build", "--no-restore", "--no-incremental", "-warnaserror"));
}
