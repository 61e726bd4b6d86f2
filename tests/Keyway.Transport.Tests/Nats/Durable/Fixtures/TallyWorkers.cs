using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;

namespace Keyway.Transport.Tests;

/// <summary>Workers of the <see cref="Tally"/> schema. Each is a process of its own, so it can really crash.</summary>
internal sealed class TallyWorkers(Cluster cluster) : IDisposable
{
    private readonly List<Process> _processes = [];
    private readonly ConcurrentQueue<string> _errors = [];
    private int _startedCount;

    public int Replicas { get; init; } = 1;

    public TimeSpan ClaimTimeout { get; init; } = TimeSpan.FromSeconds(3);

    /// <summary>How often each number was handled.</summary>
    public ConcurrentDictionary<int, int> Handled { get; } = [];

    public int StartedCount => Volatile.Read(ref _startedCount);

    /// <summary>What the workers have written to standard error, such as the reason why one has ended.</summary>
    public string Errors => string.Join('\n', _errors);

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
        worker.ErrorDataReceived += (_, line) => _errors.Enqueue(line.Data ?? "");
        worker.BeginOutputReadLine();
        worker.BeginErrorReadLine();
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
        if (line == Counter.Started)
        {
            Interlocked.Increment(ref _startedCount);
        }
        else if (int.TryParse(line, CultureInfo.InvariantCulture, out int number))
        {
            Handled.AddOrUpdate(number, 1, (_, times) => times + 1);
        }
    }
}
