using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;

namespace Keyway.Transport.Tests;

/// <summary>Workers of the <see cref="Tally"/> schema. Each is a process of its own, so it can really crash.</summary>
internal sealed class TallyWorkers(Cluster cluster) : IDisposable
{
    private readonly List<Process> _processes = [];

    public int Replicas { get; init; } = 1;

    public TimeSpan ClaimTimeout { get; init; } = TimeSpan.FromSeconds(3);

    /// <summary>How often each number was handled.</summary>
    public ConcurrentDictionary<int, int> Handled { get; } = [];

    public Process Start()
    {
        string[] arguments =
        [
            Command.Built("Tally"),
            $"--url={cluster.Options.Url}",
            $"--replicas={Replicas}",
            $"--claim-timeout={ClaimTimeout}",
        ];
        Process worker = Process.Start(Command.Describe("dotnet", arguments))!;
        _processes.Add(worker);
        worker.OutputDataReceived += (_, line) => Note(line.Data);
        worker.BeginOutputReadLine();
        return worker;
    }

    public void Dispose()
    {
        foreach (Process worker in _processes)
        {
            worker.Kill();
            worker.Dispose();
        }
    }

    private void Note(string? line)
    {
        if (int.TryParse(line, CultureInfo.InvariantCulture, out int number))
        {
            Handled.AddOrUpdate(number, 1, (_, times) => times + 1);
        }
    }
}
